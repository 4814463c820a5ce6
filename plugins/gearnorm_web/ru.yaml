"Rows not shown: {count}.": "Не показано строк: {count}."

"Expected from {source}.": "Источник ожидаемых значений: {source}."
"{word}: validation record, {passed} of {count} reference cases agree": "{word}: протокол валидации, совпало контрольных примеров: {passed} из {count}"

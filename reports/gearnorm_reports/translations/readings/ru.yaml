# Tables
"{file!s}: the header is repeated, and was passed over ({lines}).": "{file}: заголовок повторяется, повтор пропущен ({lines})."
"{file!s}: cells beside the table were passed over ({lines}).": "{file}: ячейки рядом с таблицей пропущены ({lines})."
"{file!s}: summary rows below the table were passed over ({lines}).": "{file}: итоговые строки под таблицей пропущены ({lines})."
"line {n:g}": "строка {n}"
"lines {n:g}, {more!s}": "строки {n}, {more}"
"Zeros at the end of {column} were taken for padding: {n:g}.": "Нули в конце приняты за заполнение, {column}: {n}."

# Lots
its cell in the manifest is blank: его ячейка в ведомости пуста

# Hysteresis
"the angle does not follow the torque in loop {n!s}; check its sensor, column and digits": "в петле {n} угол не следует за моментом; проверьте датчик, столбец и число знаков"
"the angle is saved in steps of {step:g} {unit}, too coarse for a pass; record it more finely": "угол записан с шагом {step} {unit}, слишком грубым для приёмки; запишите его точнее"
"the angle stands still at high torque in loop {n!s}; check its sensor's range and step": "в петле {n} при большом моменте угол не меняется; проверьте диапазон и шаг датчика"
"loop {n!s} does not reach ±{torque:g} N·m; load it further, or leave it out with --loops": "петля {n} не достигает ±{torque} Н·м; увеличьте нагрузку или исключите её через --loops"
"between the readings of loop {n!s} it may be up to {most:g} {unit}; take readings at {torque!s} N·m, or in finer steps": "между отсчётами петли {n} значение может достигать {most} {unit}; снимите отсчёты при {torque} Н·м или с меньшим шагом"
"These loops do not reach that torque, and show no lost motion: {names!s}.": "Петли, которые не достигают этого момента и не дают мёртвого хода: {names}."
"The angle does not follow the torque in these loops: {names!s}.": "Петли, в которых угол не следует за моментом: {names}."

# Pitch readings
Column of pitch readings: Столбец отсчётов шага
"The readings were put in the order of {column}.": "Отсчёты упорядочены по номерам зубьев ({column})."

# Curves
"The angle was worked out from the time, at a steady input speed of {speed:g} rpm.": "Угол вычислен по времени при постоянной частоте вращения входного вала {speed} об/мин."

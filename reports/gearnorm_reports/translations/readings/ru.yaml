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
"loop {n!s} does not reach ±{torque:g} N·m; load it further, or leave it out with {loops}": "петля {n} не достигает ±{torque} Н·м; увеличьте нагрузку или исключите её через {loops}"
"between the readings of loop {name!s} it may be from {least:.3g} up to {most:.3g} {unit}; take readings at {level} N·m, or in finer steps": "между отсчётами петли {name} значение может быть от {least} до {most} {unit}; снимите отсчёты при {level} Н·м или с меньшим шагом"
"the angle turns back before the torque does, as if the torque were {torque:.2g} N·m late, which narrows the loop; read both at the same moment, or load in steps and rest at each": "угол меняет направление раньше момента, как если бы момент запаздывал на {torque} Н·м, а это сужает петлю; снимайте оба отсчёта одновременно или нагружайте ступенями с выдержкой на каждой"
"These loops stay under a tenth of the rated torque, and do not count for these figures: {names!s}.": "Эти петли не достигают десятой доли номинального момента и не учтены в этих показателях: {names}."
"the slope of loop {name!s} differs much between its sides or along them, and its softest part is beyond the limit; check the range of the angle's sensor": "наклон петли {name} сильно различается по сторонам или вдоль них, а самый податливый участок выходит за предел; проверьте диапазон датчика угла"
"loop {name!s} has no readings near ±{low:.4g} and ±{high:.4g} N·m; take them there, or in finer steps": "в петле {name} нет отсчётов вблизи ±{low} и ±{high} Н·м; снимите их при этих моментах или с меньшим шагом"
"it needs a loop to ±{torque} N·m": "нужна петля до ±{torque} Н·м"
"the loop is centred on {torque:.3g} N·m, and the verdict depends on the torque's zero; tare the sensor without load, or state what it then reads with {zero}": "центр петли лежит при {torque} Н·м, и решение зависит от нуля момента; обнулите датчик без нагрузки или укажите его показание без нагрузки через {zero}"
"the angle scatters by {rms:.2g} {unit} rms, which may be the drive's own roughness; if it is the sensor's noise, state it with {noise}, or load in steps and rest at each": "СКО разброса угла равно {rms} {unit}, и это может быть неплавность самой передачи; если это шум датчика, укажите его через {noise} или нагружайте ступенями с выдержкой на каждой"
"the loop spans under 0.5 arcsec, too little to be true; check the unit given to {angle}, or write it in the file's header": "размах петли меньше 0,5 угл. с, что неправдоподобно; проверьте единицу в {angle} или запишите её в заголовке файла"
"Stiffness is the slope of the mid-line from half the rated torque to ±{torque} N·m, both sides averaged.": "Жёсткость — наклон средней линии от половины номинального момента до ±{torque} Н·м, средний по двум сторонам."
"These loops do not reach the rated torque, and do not count for stiffness: {names!s}.": "Эти петли не достигают номинального момента и не учтены в жёсткости: {names}."
"The torque is counted from a reading of {torque} N·m, as stated.": "Момент отсчитан от показания {torque} Н·м, как указано."
"A loop is centred on {torque:.3g} N·m, as if the torque was not tared. The figures are for the zero as given, and a verdict must hold for both.": "Центр петли лежит при {torque} Н·м, как если бы датчик момента не был обнулён. Значения даны для нуля из записи, а решение должно сохраняться при обоих нулях."
"These loops do not reach that torque, and show no lost motion: {names!s}.": "Петли, которые не достигают этого момента и не дают мёртвого хода: {names}."
"The angle does not follow the torque in these loops: {names!s}.": "Петли, в которых угол не следует за моментом: {names}."

# Pitch readings
Column of pitch readings: Столбец отсчётов шага
"The readings were put in the order of {column}.": "Отсчёты упорядочены по номерам зубьев ({column})."

# Curves
"The angle was worked out from the time, at a steady input speed of {speed:g} rpm.": "Угол вычислен по времени при постоянной частоте вращения входного вала {speed} об/мин."
"The values of {column} were taken at other moments than those of {other}, and were interpolated.": "Значения ({column}) сняты не в те же моменты, что {other}, и интерполированы."
"Rows in which {column} was only held or interpolated were not taken as readings: {count}.": "Строки, где значение {column} лишь повторено или интерполировано, не приняты за отсчёты: {count}."
"As asked, {why}.": "По указанию пользователя {why}."
"Rows that lack a reading were left out: {count}.": "Исключены строки без отсчёта: {count}."
"Rows that {column} marks as not valid were left out: {count}.": "Исключены строки, которые {column} отмечает как недостоверные: {count}."
"readings that jump away and back were left out: {count}, the first in {where}": "исключены отсчёты со скачком и возвратом: {count}, первый — {where}"
"rows that lack a reading were left out: {count}, the first at {where}": "исключены строки без отсчёта: {count}, первая — {where}"
"{column} has no readings for part of the time of {other}": "{column} не имеет отсчётов в часть времени, которое охватывает {other}"
"{column}, data row {row}": "{column}, строка данных {row}"
"{name!s}, row {number}": "{name}, строка {number}"
"{where}: the last number is shorter than the rest, and may be cut off.": "{where}: последнее число короче остальных и может быть оборвано."
"From line {number} on, {column} is in {unit!s}, and was converted.": "Со строки {number} {column} записан в {unit} и пересчитан."
"The header says that the readings are cumulative, and they were taken so.": "По заголовку отсчёты накопленные, и они приняты такими."

# The account of a file
"variable {name!s}": "переменная {name}"
"file {name!s}": "файл {name}"
"sheet {name!s}": "лист {name}"
property: свойство
"data set {kind}": "набор данных {kind}"
"function {number}": "функция {number}"
"and {count} more": "и ещё {count}"
"the first {count} lines, as told": "первые строки ({count}), по указанию пользователя"
"{why}; if that does not matter, give {ignore}": "{why}; если это несущественно, укажите {ignore}"
"{column} was not used, and may belong to the other direction, which a second {error} would name": "{column} не использован и может относиться к другому направлению, которое задаётся вторым {error}"
"The amplitudes of {where} were corrected for a Hanning window by power, and were multiplied by √1.5.": "Амплитуды ({where}) были исправлены на окно Ханна по мощности и умножены на √1,5."
"{where} was taken with a window for transients, which damps a steady line": "{where}: применено окно для переходных процессов, которое ослабляет установившуюся составляющую"
"the file gives {label} in {unit}, but the stand says {unit2}": "в файле {label} задан в {unit}, а в описании стенда — в {unit2}"
"the error spans under 0.5 arcsec, too little to be true; check the unit that was given for it, or write that unit in the file's header": "размах погрешности меньше 0,5 угл. с, что неправдоподобно; проверьте указанную для неё единицу или запишите эту единицу в заголовке файла"
"UNIT is one of {angles!s} for an angle, or of {torques!s} for a torque.": "UNIT — одна из единиц {angles} для угла или {torques} для момента."
"the file differs from the stand's layout ({how}); to accept that, run gearnorm inspect FILE -o STAND": "структура файла отличается от подтверждённой для стенда ({how}); чтобы принять её, выполните gearnorm inspect FILE -o STAND"
"The file differs from the layout that the stand file had: {how}.": "Структура файла отличается от записанной в файле стенда: {how}."
"column {number}, {now!s}, is new": "столбец {number}, {now}, — новый"
"column {number}, {then!s}, is missing": "нет столбца {number}, {then}"
"column {number} is {now!s}, and was {then!s}": "столбец {number} — {now}, а был {then}"
"{text} is new": "добавлено: {text}"
"the text {text!s} is missing": "нет текста {text}"
"the part {part!s} is missing": "нет части {part}"
"{name!s}: the headers do not say which of the columns are to be read ({columns}). Name each with {channel}. The roles of a {kind!s} test are {roles!s}; {other} names another test.": "{name}: из заголовков не ясно, какие столбцы читать ({columns}). Укажите каждый: {channel}. Роли в испытании {kind}: {roles}; другое испытание задаёт {other}."
Layout: Структура файла
confirmed: подтверждена
guessed: определена по догадке
changed: изменилась
"{column} was not used, and may be another reading like {other}": "{column} не использован, а может быть ещё одним измерением, как {other}"
"{column} marks some rows, yet all were used": "{column} отмечает некоторые строки, но использованы все"
"the channels have time columns that differ, yet were paired row by row": "столбцы времени у каналов различаются, но каналы сопоставлены построчно"
"the file has too many lines of text to look through": "в файле слишком много строк текста, чтобы просмотреть их все"
"rows of numbers from {where} on were not used": "не использованы строки чисел, первая — {where}"
"{text} may be a line of the spectrum": "{text} может быть гармоникой спектра"
"{text} may give a scale that was not applied": "{text} может задавать масштаб, который не применён"
"{text} may say that the amplitudes are levels or powers": "{text} может означать, что амплитуды даны как уровни или мощности"
"{text} may say what kind the amplitudes are, so give {amplitude_kind}": "{text} может задавать вид амплитуд, поэтому укажите {amplitude_kind}"
"{text} names a unit in which nothing was read": "{text} называет единицу, в которой не прочитан ни один столбец"
"{text} tells of a fault or a change during the test": "{text} сообщает о сбое или изменении во время испытания"
"{column} was read in {unit}, but the number format of its cells says {other}": "{column} прочитан в {unit}, но в числовом формате его ячеек указана единица {other}"
"{column} is also said to be in {unit}": "{column}: указана также единица {unit}"
"{text} may count orders by turns of the input, but they were read by turns of the output": "{text}: порядки, возможно, отнесены к обороту входного вала, а прочитаны как отнесённые к обороту выходного"
"{sheet} also holds a table, and was not used": "{sheet} тоже содержит таблицу и не использован"
"Hidden rows or columns in {sheet} were read like the others.": "Скрытые строки и столбцы ({sheet}) прочитаны наравне с остальными."
"The workbook has a hidden {sheet}.": "В книге есть скрытый {sheet}."
"Header words and units were also taken from {file!s}.": "Слова заголовков и единицы взяты также из {file}."

# Instruments
"a channel's unit was {unit!s} earlier in the file": "ранее в файле единицей канала была {unit}"
"line {number} states {due} samples, but {count} follow, so the file may be cut off": "в строке {number} указано число отсчётов {due}, а за ней их {count}, поэтому файл может быть оборван"
"npTDMS warns: {text!s}": "npTDMS предупреждает: {text}"
"{where} is an auto spectrum, which may hold powers": "{where} — автоспектр, который может содержать мощности"
"{where} is scaled to half the peak": "{where} дана в масштабе половины амплитуды"
"The error was rebuilt from the guide log, from line {number} on. Polar misalignment adds a drift that is not the gear's, which {detrend} removes.": "Погрешность восстановлена по журналу гидирования со строки {number}. Неточная установка полярной оси добавляет дрейф, не связанный с передачей; его удаляет {detrend}."
"stretch {key} of guiding, from line {number}": "участок гидирования {key} со строки {number}"
"{what} was not used, and {sheet} chooses it": "{what} не использован; его выбирает {sheet}"
"the star is too near the pole to show the axis well": "звезда слишком близка к полюсу, чтобы показать ход оси"

# inspect
"Cells with no reading in {column}: {count}.": "Ячейки без отсчёта, {column}: {count}."
"Try: gearnorm check DRIVE FILE {flags!s}. In a plan: {keys!s}.": "Попробуйте: gearnorm check DRIVE FILE {flags}. В плане: {keys}."
"Try: gearnorm hysteresis FILE {flags!s}. In a plan: {keys!s}.": "Попробуйте: gearnorm hysteresis FILE {flags}. В плане: {keys}."
"Lone spikes in {column} were replaced by the mean of their neighbours: {count}.": "Одиночные выбросы ({column}) заменены средним соседних значений: {count}."
"Try: gearnorm check DRIVE FILE {flags!s} (the headers already say this).": "Попробуйте: gearnorm check DRIVE FILE {flags} (это уже следует из заголовков)."
"Try: gearnorm check DRIVE FILE {flags!s} (LINES per revolution; the slower signal is taken for the output; write A-B for a differential pair).": "Попробуйте: gearnorm check DRIVE FILE {flags} (LINES — число штрихов на оборот; более медленный сигнал принят за выходной; для дифференциальной пары пишите A-B)."
"The headers do not say what the columns are. Name them by position: for a curve, gearnorm check DRIVE FILE {curve!s}, or {counts!s} for counts; for a loop, gearnorm hysteresis FILE {loop!s}. In a plan: {keys!s}.": "Из заголовков не ясно, что в столбцах. Укажите их по номерам: для кривой — gearnorm check DRIVE FILE {curve} или, для отсчётов, {counts}; для петли — gearnorm hysteresis FILE {loop}. В плане: {keys}."
"the shafts' angles show more error than {column}; to judge by them, give {input_angle}": "углы валов показывают большую погрешность, чем {column}; чтобы судить по ним, укажите {input_angle}"
Format: Формат
Encoding: Кодировка
Delimiter: Разделитель столбцов
Decimal: Десятичный знак
First data line: Первая строка данных
Sheets: Листы
Shape: Расположение
Model: Модель
Channels: Каналы
Looks like: Похоже на
Time step: Шаг по времени
text table: текстовая таблица
Excel workbook: книга Excel
OpenDocument spreadsheet: таблица OpenDocument
PHD2 guide log: журнал гидирования PHD2
one row for each reading: по строке на каждый отсчёт
one row for each channel: по строке на каждый канал
comma: запятая
semicolon: точка с запятой
tab: табуляция
space: пробел
bar: вертикальная черта
text: текст
time: время
frequency: частота
pulses: импульсы
input angle: угол поворота входа
"{name!s}: {row!s} may be one number with a decimal comma, or two columns. Say which, with {decimal} or {delimiter}.": "{name}: {row} может быть одним числом с десятичной запятой или двумя столбцами. Укажите {decimal} или {delimiter}."
"holds {cell!s}, but the table's decimal mark is '{mark!s}'. Mend it, or give {decimal}.": "содержит {cell}, но десятичный разделитель таблицы — «{mark}». Исправьте значение или укажите {decimal}."
"holds {cell!s}, not a number. Mend or remove the row ({skip} passes over title lines).": "содержит {cell}, а не число. Исправьте или удалите строку ({skip} пропускает строки заголовка)."
"{text} gives another speed than the {speed:g} rpm by which the orders were worked out": "{text}: указана не та частота вращения, по которой вычислены порядки ({speed} об/мин)"
"{column} is never negative, and by its header has lost its signs; save the readings with them": "{column} не содержит отрицательных значений и, судя по заголовку, записан без знаков; сохраните показания со знаками"
"{column} is never negative, and {other} may hold its signs; save the readings with them": "{column} не содержит отрицательных значений, а {other} может содержать их знаки; сохраните показания со знаками"
"{text} may give another kind of amplitude than the stand, which says {kind}": "{text}: возможно, указан не тот вид амплитуды, что в файле стенда ({kind})"
"{text} is a row of readings that was marked as a comment, and was not used": "{text}: строка показаний помечена как комментарий и не использована"
"{column} was empty, and now holds numbers": "{column} был пуст, а теперь содержит числа"
"{column} had one value throughout, and now varies": "{column} содержал одно значение, а теперь меняется"
"{column} is {now:g}, and was {then!s}": "{column} содержит {now}, а было {then}"
"{text} was {then!s}": "{text}, а было {then}"

# The page's own words. They come before the shared catalogues, and reach no report: "error" here is a column.
Accuracy of assembled drives: Точность собранных передач
Drive file: Файл передачи
Clear: Убрать
Remove: Удалить
Drop a file here, or choose it: Перетащите или выберите файл
Drop files here, or choose them: Перетащите или выберите файлы
"Or describe it: the type of stage": "Или опишите её: тип ступени"
Add a stage: Добавить ступень
More parameters: Другие параметры
Name: Название
Rated torque: Номинальный момент
The drive's own, or the default: Из файла передачи или по умолчанию
A datasheet's limits, typed here: Допуски из каталога, вручную
A standard's file: Файл норм
Add a limit: Добавить допуск
One order: Одна гармоника
With its unit: С единицей
Kind of test: Вид испытания
Add a test: Добавить испытание
Add a measured figure: Добавить измеренное значение
More settings: Другие настройки
More files: Другие файлы
A stand's file: Файл стенда
"A manifest: a list of units": Перечень изделий партии
The report's particulars: Реквизиты протокола
Unit of angles: Единица углов
by default: по умолчанию
A ready plan, and further files: Готовый план и связанные файлы
Plan, in place of all the above: План вместо всего, что выше
Files that a plan, a stand or a standard names: Файлы, названные в плане, стенде или нормах
Or the folder that holds them: Или папка с ними
Check: Проверить
Tolerance sheet: Лист допусков
Tolerance tables: Таблицы норм
Download: Скачать
Files of the job: Файлы задания
Table: Таблица
The same from the command line, among the files of the job: То же из командной строки, в папке с файлами задания
Describe the drive and give its measured file. The verdict will be here.: Опишите передачу и дайте файл измерения. Заключение появится здесь.
Working…: Идёт расчёт…
No result: Результата нет
Zoom in: Увеличить
Zoom out: Уменьшить
Show all: Целиком
Point at a line to name it, and drag to zoom. The keys ← → + − 0 do the same.: Наведите на линию или выделите участок, чтобы увеличить. То же делают клавиши ← → + − 0.

# Settings of a test
Delimiter: Разделитель столбцов
Decimal: Десятичный знак
Encoding: Кодировка
Skip: Пропустить строк
Rule: Правило решения
simple: простое
guarded: с защитной полосой
Guard band: Защитная полоса, доли U
Revolutions: Число оборотов
Rate: Отсчётов в секунду
Amplitude kind: Вид амплитуд
Spectrum: Спектр
dense: сплошной
peaks: список пиков
Floor: Порог списка пиков
Detrend: Убрать тренд
Drop spikes: Убрать выбросы
Keep run up: Учесть разгон
Noise: Шум
Torque zero: Нуль момента
Channel lag: Задержка между каналами
Late channel: Отстающий канал
Max order: Наибольший порядок
Direction: Направление
Subtract stand figure: Вычесть погрешность стенда
Own kinematic error: Погрешность стенда

# The preview
Column: Столбец
Range: Диапазон
Read as: Читать как
Rows: Строк
text table: текстовая таблица
as it says: как в файле
not used: не читать
counts a turn: меток на оборот
kNm: кН·м
Ncm: Н·см
ms: мс
error: погрешность
output angle: угол выхода
input angle: угол входа
backward angle: угол обратного хода
backward error: погрешность обратного хода
frequency: частота
output pulses: импульсы выхода
input pulses: импульсы входа
output edges: фронты выхода
input edges: фронты входа
time: время
group: номер петли
target: заданное положение
actual: фактическое положение
deviation: отклонение
run: номер прохода
Where the file does not say what a column is, or in what unit, choose that from the lists.: Если в файле не сказано, что в столбце и в каких единицах, выберите это из списков.

# The page's own refusals, and the commonest of the library's, sentence by sentence. Any other stays in English.
name each indicator once, and give its figure with a unit.: назовите каждый показатель один раз и укажите значение с единицей.
type at least one limit.: укажите хотя бы один допуск.
choose the standard's file.: выберите файл норм.
choose a drive file, or pick the drive's type.: выберите файл передачи или её тип.
a manifest serves one test alone. Give each test its files.: перечень годится только для одного испытания. Дайте файлы каждому испытанию.
there is nothing to check. Choose a measured file.: проверять нечего. Выберите файл измерения.
name the files of one test alike, each with its serial.: назовите файлы одного испытания однотипно, с заводским номером в имени.
choose what this column is read as, beside its unit.: выберите не только единицу, но и как читать этот столбец.
this result is no longer kept. Run it again.: этот результат уже не хранится. Повторите расчёт.
the server has stopped, or a file has changed since it was chosen. Start the server, or choose the file again.: сервер остановлен, или файл изменился после выбора. Запустите сервер или выберите файл снова.
"the page takes up to {size:g} MB and {count:g} files at a time. Split the lot, or use the command.": "страница принимает за раз до {size} МБ и {count} файлов. Разделите партию или используйте командную строку."
"{file!s} is not among the lot's units. List it, or leave it out.": "{file} нет среди изделий партии. Внесите файл в перечень или уберите его."
"two different files are named {file!s}. Rename one.": "два разных файла названы {file}. Переименуйте один."
"{file!s}, line {line:g}: {fault}": "{file}, строка {line}: {fault}"
"stage {stage:g} ({type!s}): {fault}": "ступень {stage} ({type}): {fault}"
"'{key!s}' is missing": "не задано «{key}»"
Add it: Укажите его
"unknown key '{key!s}'": "неизвестный ключ «{key}»"
"Did you mean '{key!s}'?": "Может быть, «{key}»?"
"{key!s}: it should be greater than or equal to {least:g}, not {typed!s}": "{key}: нужно не меньше {least}, а не {typed}"
"{key!s}: it should be greater than {least:g}, not {typed!s}": "{key}: нужно больше {least}, а не {typed}"
"{key!s}: it should be less than or equal to {most:g}, not {typed!s}": "{key}: нужно не больше {most}, а не {typed}"
"{key!s}: it should be a valid integer, unable to parse string as an integer, not {typed!s}": "{key}: нужно целое число, а не {typed}"
"{key!s}: it should be a valid number, unable to parse string as a number, not {typed!s}": "{key}: нужно число, а не {typed}"
"{file!s}: the file is empty": "{file}: файл пуст"
Check that the stand saved it: Проверьте, сохранил ли его стенд
"{file!s}, line {line:g}": "{file}, строка {line}"
"column {column!s}": "столбец {column}"
"holds {cell!s}, not a number": "содержит {cell}, а не число"
"Mend or remove the row ({skip} passes over title lines)": "Исправьте или удалите строку (заголовок можно пропустить в настройках)"
"the headers do not say what the columns are ({columns!s})": "из заголовков не ясно, что в столбцах ({columns})"
"Name them, as in {angle} {error}, where UNIT is one of: {units!s}; gearnorm inspect FILE suggests the flags": Выберите это из списков под файлом
has no unit: не имеет единицы
"Give it as {option}, where UNIT is one of: {units!s}": Выберите её из списка под файлом
"{file!s}: only the files that were given may be read here": "{file}: здесь читаются только переданные файлы"
Give that file too, by its name: Передайте и этот файл, указав только его имя
"{file!s}: {fault}": "{file}: {fault}"
"“{label!s}”": "«{label}»"
there is no angle column: нет столбца угла
"Name it with {output_angle}, or give {revolutions}": "Укажите его ({output_angle}) или заполните поле {revolutions}"
"Name it with {output_angle}, or give the input's {speed}, or {revolutions}": "Укажите его ({output_angle}) или заполните поле {speed} либо {revolutions}"
an output angle alone needs a rising clock: для одного угла выхода нужно растущее время
"Give {time}, {rate}, {error} or {input_angle}": "Укажите {time}, {rate}, {error} или {input_angle}"
frequencies become orders only with the input speed: частоты переводятся в порядки только по частоте вращения входа
"Give {option}": "Заполните поле {option}"
"no column is known to be the {role!s}": не найден нужный столбец
"Name it with {option}; the columns are {columns!s}": "Укажите его: {option}. Столбцы: {columns}"
"Name it with {option}": "Укажите его: {option}"
the shaft does not swing to and fro: вал не качается туда и обратно
"Rock it a few times, or name the command with {target}": "Качните его несколько раз или укажите столбец задания: {target}"
"there are {count:g} points": "точек в записи: {count}"
"Give at least {least:g} and at most 20,000,000": "Нужно от {least} до 20 000 000"
no row has a number in every column: ни в одной строке нет чисел во всех столбцах
no column holds mostly numbers: нет столбца, состоящего в основном из чисел
"Check {delimiter} and {skip}": "Проверьте поля {delimiter} и {skip}"
"more than one sheet could be meant ({sheets!s})": "подходит несколько листов ({sheets})"
"Choose with {sheet}": "Укажите нужный в поле {sheet}"
"the comma in {cell!s} may mark decimals or thousands. Give {comma} or {point}": "запятая в {cell} может отделять дробную часть или тысячи. Укажите в поле {comma} запятую или точку."
"the point in {cell!s} may mark decimals or thousands. Give {point} or {comma}": "точка в {cell} может отделять дробную часть или тысячи. Укажите в поле {point} точку или запятую."
"expected 'key: value' lines": "нужны строки вида «ключ: значение»"
Is this the right file?: Тот ли это файл?
"limits need a grade. Give {grade}, or put 'grade: 7' in the drive file.": "для допусков нужна степень точности. Укажите её в поле {grade} или в файле передачи."
"{standard!s} has no grade {grade!s}": "в {standard} нет степени точности {grade}"
"Choose from {first:g} to {last:g}": "Выберите от {first} до {last}"
"{level!s} is not a level of {standard!s}.": "в {standard} нет уровня {level}."
"Choose from: {names!s}": "Выберите из: {names}"
"{standard!s} is for one stage of the type {type!s}": "{standard} действует для одной ступени типа {type}"
Choose another standard: Выберите другие нормы
"'{typed!s}' has no unit": "у «{typed}» нет единицы"
"Add its own, such as {units!s}": "Добавьте её, например: {units}"
the guarded rule needs an uncertainty: для правила с защитной полосой нужна неопределённость
"Give {uncertainty}, or {rule}": "Заполните поле {uncertainty} или выберите простое правило"
a limit on lost motion needs the rated torque: для допуска на мёртвый ход нужен номинальный момент
"Temperature": "Температура"
"Input torque zero": "Нуль входного момента"
"Output torque zero": "Нуль выходного момента"
"input torque": "входной момент"
"output torque": "выходной момент"
"Lever": "Плечо"
"Fixture stiffness": "Жёсткость оснастки"
"Rows are means": "Строки — средние"

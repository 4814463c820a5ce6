# Results, lots and their reports. The terms are those of Kapitonov and Pashkevich, and of GOST 1643-81.

decimal mark: ","

# Units
arcmin: угл. мин
arcsec: угл. с
deg: град
rad: рад
mrad: мрад
urad: мкрад
rev: об
um: мкм
µm: мкм
mm: мм
Hz: Гц
rpm: об/мин
s: с
N·m: Н·м
Nm: Н·м
"Nm/{unit}": "Н·м/{unit}"
"{size:g} Nm/{unit}": "{size} Н·м/{unit}"
"{least:g} {unit} … {most:g} {same}": "{least} {unit} … {most} {same}"
"{n:g} rpm": "{n} об/мин"
"{n:g} N·m": "{n} Н·м"
"{n:g} mm": "{n} мм"
"{n:g} um": "{n} мкм"
"{n:g} arcmin": "{n} угл. мин"
"{n:g} arcsec": "{n} угл. с"
"{a:g} to {b:g}": "от {a} до {b}"
"{a:g} to {b:g} {unit}": "от {a} до {b} {unit}"

# Verdicts
PASS: ГОДЕН
FAIL: НЕ ГОДЕН
UNDECIDED: РЕШЕНИЕ НЕ ПРИНЯТО
NO VERDICT: БЕЗ ЗАКЛЮЧЕНИЯ
pass: годен
fail: не годен
conditional pass: условно годен
conditional fail: условно не годен
undecided: не решено
not assessed: не оценён
advisory: справочно
error: ошибка
no verdict: без заключения
none: нет
"yes": да
"NO": НЕТ
not given: не заданы
not stated: не указано
none reported: не заявлены
none assessed: не оценена

# Indicators
kinematic error F: кинематическая погрешность F
mean error: средняя погрешность
standard deviation: среднеквадратическое отклонение
asymmetry: несимметричность
local error: местная погрешность
mean local error: средняя местная погрешность
coaxiality: отклонение от соосности
axis parallelism: непараллельность осей
axis skew: перекос осей
backlash: боковой зазор
lost motion: мёртвый ход
A2u_total: A2u_total
Azu_total: Azu_total
Azu: Azu
"{slot!s} · {n:g}": "{slot} · {n}"
"order {n:g}": "порядок {n}"
own limit: собственный допуск
"own limit, test {number}": "собственный допуск, испытание {number}"
own mounting error: собственная монтажная погрешность
"table {n!s}": "табл. {n}"
"table {n!s:g}, {rest}": "табл. {n}, {rest}"
"stage {n:g} {part}": "ступень {n}, {part}"
unexplained: причина не установлена
an order named by the user: порядок, заданный пользователем
shaft: вал
forward: прямой ход
backward: обратный ход

# What decided it
"{what} is {value:g} {unit} against a limit of {limit:g}": "{what}: {value} {unit} при допуске {limit}"
"{what} is {value:g} {unit} against a limit of {limit:g} ({cause})": "{what}: {value} {unit} при допуске {limit} ({cause})"
"{what} is {value:g} {unit}, under its least of {limit:g}": "{what}: {value} {unit}, меньше наименьшего значения {limit}"
the nearest to its limit: ближе всего к допуску
also failed: допуск также превышен
"too near to tell, with an uncertainty of {n:g}": "при неопределённости {n} это слишком близко к допуску"
Not assessed: Не оценены
"Nothing failed, but not assessed": "Превышений нет, но не оценены"
No grade and no limit was asked for: Ни степень точности, ни допуски не заданы
"The grade is set by {what}, at {value:g} {unit}.": "Степень точности определяет {what}: {value} {unit}."
Nothing that has a limit was measured: Не измерен ни один показатель, имеющий допуск
No indicator could be assessed: Не удалось оценить ни один показатель
"This result does not cover {names}: not assessed.": "Результат не охватывает показатели, которые не оценены: {names}."
"This result covers only {names}": "Результат охватывает только показатели: {names}"
"{names} and {n:g} more": "{names} и ещё {n}"

# Facts
Grade reached: Достигнутая степень точности
Grade required: Требуемая степень точности
By group: По нормам
smoothness: плавность
contact: контакт
coarser than every grade: грубее всех степеней
coarser: грубее
extrapolated: экстраполирована
"unrounded {n:g}": "без округления {n}"
Fix first: Исправить в первую очередь
Main cause: Главная причина
the test: испытание
"record whole output turns (at least {turns:g}), with {n:g} or more points in each": "запишите полные обороты выхода (не менее {turns}), не менее чем по {n} точек в каждом"
the mounting: монтаж
"{cause} (order {n:g})": "{cause} (порядок {n})"
"Without that part's lines, F would be {n:g} {unit}": "Без гармоник этой детали F составила бы {n} {unit}"
"The grade would be {n:g}": "Степень точности была бы {n}"
"The grade would still be {n:g}": "Степень точности осталась бы {n}"
Drive: Передача
Ratio: Передаточное отношение
Size and level: Размер и уровень
"{size:g} mm (interval {n:g})": "{size} мм (интервал {n})"
"level {name!s}": "уровень {name}"
File: Файл
Stand: Стенд
Conditions: Условия
Output speed: Частота вращения выхода
"{n:g} rpm ({a:g} to {b:g})": "{n} об/мин (от {a} до {b})"
Acceleration: Угловое ускорение
"up to {n:g} rad/s²": "до {n} рад/с²"
Ratio deviation: Отклонение передаточного отношения
Decision rule: Правило принятия решения
"{rules}. A verdict that the record's own doubts could overturn is withheld": "{rules}. Заключение не выносится, если его могут изменить сомнения в самой записи"
"simple acceptance: a value up to its limit passes, whatever its uncertainty (ILAC-G8)": "простая приёмка: значение в пределах допуска принимается без учёта неопределённости (ILAC-G8)"
"guard band w = {n:g} × U, with k = 2: within w of a limit the verdict is conditional (ILAC-G8)": "защитная полоса w = {n} × U при k = 2: если значение отличается от допуска менее чем на w, заключение условное (ILAC-G8)"
"{standard!s}, checksum {sum!s}": "{standard}, контрольная сумма {sum}"

# Tables of a result
Indicators: Показатели
Indicator: Показатель
Value: Значение
Limit: Допуск
Margin: Запас
Unit: Ед.
Grade: Степень
Verdict: Заключение
Probability: Вероят­ность
Clause: Основание
"* An extrapolated grade.": "* Экстраполированная степень точности."
Diagnosis: Диагностика
"Causes by part, and the drive without each": "Причины по деталям и точность передачи без каждой из них"
Part: Деталь
Orders: Порядки
Order: Порядок
Strongest: Наибольшая амплитуда
F without: F без неё
Grade by F: Степень по F
Grade without: Степень без неё
"Without a curve there are no phases, so only the part's own lines are taken out of the grade.": "Без кривой фазы неизвестны, поэтому из оценки исключены только гармоники самой детали."
Other lines: Прочие гармоники
Strongest lines without a limit: Наибольшие гармоники, не имеющие допуска
Amplitude: Амплитуда
Likely cause: Вероятная причина
It may be: Возможные источники
"{n:g} × order {order:g}": "{n} × порядок {order}"
a sideband: боковая полоса
"an alias of order {order:g}, sampled at {n:g} points a turn": "наложение порядка {order} при числе точек на оборот {n}"
"the interpolation error of the encoder that gives {n:g} lines an output turn": "внутришаговая погрешность датчика (штрихов на оборот выхода: {n})"
"the output encoder, or the form of its shaft's wheel: order {n:g} of that shaft": "выходной датчик или форма колеса на его валу (периодов на оборот: {n})"
"the input encoder, or the form of its shaft's wheel: order {n:g} of that shaft": "входной датчик или форма колеса на его валу (периодов на оборот: {n})"
"a vibration of the stand or the encoder's coupling, or a ghost of the cutting machine": "вибрация стенда или муфты датчика либо след погрешности станка"

# The signed report
Test report: Протокол испытаний
Report: Протокол
Summary: Сводка
Particulars: Сведения об испытании
Particular: Сведение
Report number: Номер протокола
Laboratory: Лаборатория
Customer: Заказчик
Item: Объект испытаний
Serial number: Заводской номер
Date received: Дата получения
Date of test: Дата испытания
Date of issue: Дата выдачи
Method: Метод
"Laboratory's procedure": Методика лаборатории
an error curve: кривая погрешности
a spectrum: спектр
single figures: отдельные значения
Input speed: Частота вращения входа
Load: Нагрузка
Environment: Условия среды
Uncertainty: Неопределённость
Departures from the method: Отступления от метода
Departures in the analysis: Отступления при обработке
a straight line was removed: исключён линейный тренд
spikes were dropped: исключены выбросы
lost or extra pulses were put right: исправлены пропущенные или лишние импульсы
only one direction was judged: оценено только одно направление
"the stand's own error was subtracted": вычтена собственная погрешность стенда
own limits apply: применены собственные допуски
Tested by: Испытание провёл
Authorised by: Утвердил
Signature: Подпись
The results relate only to the items tested.: Результаты относятся только к испытанным объектам.
"This report may be reproduced only in full, unless the laboratory approves otherwise.": "Частичное воспроизведение протокола без разрешения лаборатории не допускается."
End of the report.: Конец протокола.
Page: Страница
of: из
Inputs: Исходные файлы
Inputs and versions: Исходные файлы и версии
What: Что
Name: Имя
SHA-256 or version: SHA-256 или версия
standard: нормы
software: программа
stand curve: кривая стенда
details: сведения
manifest: ведомость
measurement: измерение
Stages: Ступени
Stage: Ступень
Type: Тип
Parameters: Параметры
"The drive, from input to output": "Передача, от входа к выходу"

# Pictures
Charts: Графики
Chart data: Данные графиков
Error curve: Кривая кинематической погрешности
Output angle: Угол поворота выхода
degrees: градусы
"Error, {unit}": "Погрешность, {unit}"
measured: измерено
"limit of F, {n:g} wide": "допуск на F, шириной {n}"
Spectrum against its allowances: Спектр и допуски на гармоники
cycles per output revolution: периодов на оборот выхода
allowance: допуск
no limit: без допуска
over its limit: выше допуска
Where each indicator falls on the grades: Показатели на шкале степеней точности
within the grade required: в пределах требуемой степени
Own curve: Собственная кривая
"The part's angle": Угол поворота детали
turns averaged: усреднено оборотов

# Lots and series
"A lot of {n:g} units": "Партия, изделий {n}"
"A series of {n:g} units": "Серия, испытаний {n}"
"pass {n:g}": "годных {n}"
"fail {n:g}": "негодных {n}"
"undecided {n:g}": "без решения {n}"
"error {n:g}": "с ошибкой {n}"
Yield: Выход годных
"{a:g} of the {b:g} units that could be read": "{a} из {b} прочитанных"
Grades reached: Достигнутые степени
Causes: Причины
Cause: Причина
The commonest causes: Самые частые причины
Units: Изделия
The units: Изделия
Spread: Разброс
Each indicator over the units: Показатели по всем изделиям
Std. deviation: СКО
mean: среднее
Least: Наименьшее
Greatest: Наибольшее
No.: №
Speed: Частота
What decided it: Основание заключения
The spread of grades: Распределение степеней точности
Run chart: Карта хода процесса
Unit number: Номер изделия
"{what} against load": "{what} в зависимости от нагрузки"
"{what} against speed": "{what} в зависимости от частоты вращения"
"{a:g} of {b:g} units": "{a} из {b}"
"Capability is (limit − mean) ÷ 3 standard deviations, which takes the spread to be normal.": "Индекс равен (допуск − среднее) ÷ 3 СКО и предполагает нормальное распределение."
"With under {n:g} units it is only a rough figure.": "При числе изделий меньше {n} это лишь грубая оценка."
"Left out of the lot, as no measured files: {names!s}": "В партию не вошли, так как не являются файлами измерений: {names}"
"Left out of the lot: {names!s}": "В партию не вошли: {names}"

# Assessments
Not tested: Не испытаны
missing: отсутствует
No standard has a limit for: Ни в одном документе нет допуска на показатели
"Nothing failed, but a file is missing": "Превышений нет, но отсутствует файл"
"it needs a test of the kind '{kind!s}', in a plan": "нужно испытание вида «{kind}» в программе испытаний"
"it was not given; add it to the plan under 'values'": "значение не задано; укажите его в программе испытаний в разделе «values»"
"its file {name!s} is missing": "отсутствует файл {name}"
"{reason}; if you meant the figure of the other test, name the limit {name!s}": "{reason}; для показателя другого испытания назовите допуск {name}"
"largest at {order:g}": "наибольшая на порядке {order}"
"The grade {grade!s} of the drive file was not asked for here, and was not judged.": "Степень точности {grade} из файла передачи здесь не запрашивалась и не оценивалась."
"{id!s} gives no limit for it at this size": "в {id} нет допуска для этого размера"
"{why} × {size:g} = {limit:g} arcmin": "{why} × {size} = {limit} угл. мин"
"{standard!s} is looser than {parent!s}, which it extends, for: {names}": "допуски {standard} шире, чем в исходном документе {parent}, для показателей: {names}"
"To make every limit a share of the parent's, use 'scale' alone, as in 'scale: 0.8'.": "Чтобы все допуски составили долю исходных, укажите только «scale», например «scale: 0.8»."
"output turns: {turns:g}, at {points:g} points each or more ({advised:g} advised)": "оборотов выхода: {turns}, не менее чем по {points} точек в каждом (рекомендуется {advised})"
"{what} is {value:g} {unit} against a least of {least:g}": "{what}: {value} {unit} при наименьшем допустимом значении {least}"
Any order: Любая гармоника
Kinematic error test: Измерение кинематической погрешности
Hysteresis test: Измерение гистерезиса
Figures given: Заданные значения
kinematic: кинематика
values: значения
the test does not show it: испытание его не показывает
the test gave no finite value: испытание не дало конечного значения
own limits: собственные допуски
Limits stated by the user: Допуски, заданные пользователем
As stated: В документе
as given: как задано
Requirements: Требования
Standards: Нормативные документы
Title: Наименование
Tests: Испытания
Test: Испытание
"Lines by part, and the drive without each": "Гармоники по деталям и точность передачи без каждой из них"
Strongest lines without a limit of their own: Наибольшие гармоники без собственного допуска
Failed units: Негодные изделия
Undecided units: Изделия без решения
Units that could not be read: Изделия с непрочитанными файлами
"No. {number:g}": "№ {number}"
Approval: Утверждение
Name and post: ФИО и должность
Date: Дата
Prepared by: Разработал
Checked by: Проверил
Approved by: Утвердил
Sampling: Отбор образцов
Place of test: Место испытания
Results from outside providers: Результаты внешних поставщиков
plan: программа испытаний
"The standard {name!s} of the drive file is not in the plan, and was not applied.": "Документ {name} из файла передачи не входит в программу испытаний и не применялся."
The figures that the plan gives were taken for every unit.: Значения из программы испытаний приняты для каждого изделия.
Judged from: Исходные данные
"U is the expanded uncertainty, with k = 2 (about 95 %).": "U — расширенная неопределённость при k = 2 (около 95 %)."
Grades follow the measured values.: Степени точности определены по измеренным значениям.
"standard's file": файл норм
Close-up of the curve at its highest point: Участок кривой у наибольшего значения
limit of any other line: допуск на прочие гармоники

# A flag, as a report names it
"the setting “{name}”": "«{name}»"
--detrend: исключить тренд
--drop-spikes: исключить выбросы
--direction: направление
--floor: порог списка
--revolutions: число оборотов
--speed: частота вращения
--load: нагрузка
--value: отдельное значение
--loops: петли
--rated-torque: номинальный момент
--width: ширина венца

Not used: Не использовано
Not used from the file: Не использовано из файла
not all of it was tested: испытано не всё
"its limit holds at {wanted}, and the test was at {found}; test it at the limit's conditions": "допуск задан при условиях {wanted}, а испытание шло при {found}; испытайте при условиях допуска"
"its limit holds at {wanted}; state what the test was at, with {options}": "допуск задан при условиях {wanted}; укажите условия испытания: {options}"
"measured apart, and given": "измерено отдельно и задано"
"revision {text!s}": "редакция {text}"
"approved by {text!s}": "утвердил: {text}"
"two limits define it between different torques, so one figure cannot show both; give its loop": "два допуска задают этот показатель между разными моментами, и одно значение не подтверждает оба; дайте петлю"
"A line's figure is its amplitude, zero to peak.": "Для гармоники приведена её амплитуда, от нуля до пика."
"Definition": "Определение"
"Document": "Документ"
"Temperature of the unit": "Температура изделия"
"Ncm": "Н·см"
"mNm": "мН·м"
"kNm": "кН·м"
"kNm/rad": "кН·м/рад"
"{n:g} °C": "{n} °C"
"{a:g} to {b:g} °C": "от {a} до {b} °C"
"{a:g} to {b:g} rpm": "от {a} до {b} об/мин"
"{a:g} to {b:g} N·m": "от {a} до {b} Н·м"
"Stiffness K3": "Жёсткость K3"
"--temperature": "температура"
"--input-angle": "угол входа"
"--angle": "угол"
"--fixture-stiffness": "жёсткость оснастки"
"at {conditions}": "при {conditions}"
"The terms are taken to be independent. The noise of each record is allowed for apart from them.": "Составляющие считаются независимыми. Шум каждой записи учитывается отдельно от них."
"Term": "Составляющая"
"Standard uncertainty, {unit}": "Стандартная неопределённость, {unit}"
"Uncertainty budget": "Бюджет неопределённости"
"Combined": "Суммарная"
"Expanded, U (k = 2)": "Расширенная, U (k = 2)"
"This amendment replaces certificate {number!s}.": "Это изменение заменяет сертификат {number}."
"These indicators come nearest to their limits. CSV and JSON have all.": "Эти показатели ближе всего к своим пределам. В CSV и JSON есть все."
"Test certificate": "Сертификат испытаний"
"Amendment": "Изменение"
"Instrument": "Прибор"
"Instruments": "Приборы"
"Calibration certificate": "Сертификат калибровки"
"Calibrated on": "Дата калибровки"
"Valid until": "Действует до"
"First-pass yield": "Выход годных с первого раза"
"Final yield": "Итоговый выход годных"
"Test stand": "Испытательный стенд"
"Encoder accuracy": "Точность датчика"
"Resolution": "Разрешение"
"log-normal": "логнормальное"
"root-normal": "корень нормален"
"it was tested on {stand!s}, and the instruments are those of {other!s}; give each stand its own plan": "оно испытано на стенде {stand}, а приборы указаны для стенда {other}; заведите каждому стенду свой план"

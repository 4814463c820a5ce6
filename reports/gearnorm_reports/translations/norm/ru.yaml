# A standard's tables, and a drive's tolerance sheet.
Contents: Содержание
Sheet: Лист
What it holds: Что на нём
Status: Статус
Source: Источник
Checksum: Контрольная сумма
Standard: Нормы
Interval: Интервал
"{size} over, mm": "{size}, мм: свыше"
"up to and including, mm": "до (включительно), мм"
Level: Уровень
Mating: Вид сопряжения
Mating type: Вид сопряжения
all: все
"Table {n!s:g}. {title}": "Таблица {n}. {title}"
"Unit: {unit}. Clause: table {n!s} of {standard!s}.": "Единица: {unit}. Основание: таблица {n} норм {standard}."
"—  Not defined: that grade does not exist at that size.": "—  Не определено: такой степени точности при таком размере нет."
"*  Extrapolated: the grade continues the step beyond the printed tables.": "*  Экстраполировано: степень продолжает ряд за пределы напечатанных таблиц."
Errata and rulings: Исправления и толкования
An erratum corrects the printed source. A ruling settles what it leaves open.: Исправление устраняет ошибку источника. Толкование решает вопрос, который источник оставляет открытым.
Kind: Вид
Where: Где
What applies: Что принято
Erratum: Исправление
Ruling: Толкование
"{name!s}, based on {base!s}": "{name}, на основе {base}"
"An own standard, based on {base!s}: {status}": "Собственные нормы на основе {base}: {status}"
Changes to: Изменения к источнику

Look-up: Поиск
"The limits for a size, grade and level that you type": "Допуски для введённых размера, степени и уровня"
Look up the limits for one size and grade: Допуски для одного размера и одной степени точности
"Type in the yellow cells. If the limits are blank, enable editing so that the formulas can run.": "Вводите данные в жёлтые ячейки. Если допуски пусты, разрешите редактирование, чтобы сработали формулы."
Type here: Исходные данные
Quantity: Величина
outside: вне норм
not issued: не выпущено
"This grade is extrapolated: it continues the step beyond the printed tables.": "Эта степень экстраполирована: она продолжает ряд за пределы напечатанных таблиц."
"—: that grade does not exist at that size. Outside: the size is beyond the standard's intervals. Not issued: this workbook has no row for that grade, level or mating type.": "—: такой степени при таком размере нет. Вне норм: размер за пределами интервалов. Не выпущено: в этой книге нет строки для такой степени, уровня или вида сопряжения."
Local error is for an unloaded test at low speed.: Местная погрешность дана для испытания без нагрузки при малой частоте вращения.

"Tolerances: {name!s}": "Допуски: {name}"
Design size: Расчётный размер
A test needs: Для испытания нужно
Limits: Допуски
Harmonics: Гармоники
"Harmonics, zero to peak": Амплитуды гармоник
Slot: Обозначение
µm of arc: мкм дуги
Working: Расчёт
Derived: Производные величины
"Mounting, backlash and contact": "Монтаж, боковой зазор и контакт"
Figure: Величина
Budgets: Расчёт F
Budget: Расчёт
F from the part tolerances: F по допускам деталей
Within the limit: В допуске
worst case: максимум-минимум
statistical: вероятностный
from runouts: по биениям
"Stage {n:g}": "Ступень {n}"
"F with every harmonic at its allowance (an estimate only)": "F при всех гармониках, равных допускам (только оценка)"
Radial mounting error: Радиальная монтажная погрешность
driving member: ведущее звено
driven member: ведомое звено
"Own mounting error for {what}": "Собственная монтажная погрешность: {what}"
Kinematic error that coaxiality adds: Кинематическая погрешность от несоосности
"{member} of {n:g} mm": "{member} {n} мм"
each member: каждое звено
pinion: шестерня
wheel: колесо
"mating type {name!s}": "вид сопряжения {name}"
Least rack shift of each wheel: Наименьшее смещение исходного контура каждого колеса
from the parts: по допускам деталей
Contact ratio: Коэффициент перекрытия
"{what} is left out: {why}.": "{what}: допуск не приводится; {why}."
"Pinion tolerances that were not given are {n:g} of the wheel's.": "Незаданные допуски шестерни равны {n} допусков колеса."
"The whole drive has no budget: that needs 'parts' of the same kind on every stage.": "Для всей передачи F не рассчитана: нужны однотипные допуски деталей (parts) каждой ступени."
"{sum}, rounded to {n:g} {unit}": "{sum}, округлено до {n} {unit}"
"{sum} = {n:g} {unit}": "{sum} = {n} {unit}"
loaded: под нагрузкой
unloaded: без нагрузки
from the drive file: из файла передачи
the default at this size: по умолчанию для этого размера
"2 × ({sum} + the other slots)": "2 × ({sum} + остальные гармоники)"
"{k:g} × √(Σ runouts²) × tan α": "{k} × √(Σ биений²) × tan α"
Σ runouts × tan α: Σ биений × tan α
"{k:g} × √(Σ deviations²)": "{k} × √(Σ отклонений²)"
"{sum} um ÷ ({n:g} mm × cos α)": "{sum} мкм ÷ ({n} мм × cos α)"
path of contact ÷ base pitch: длина зацепления ÷ шаг зацепления
"path of contact ÷ (base pitch {error} um)": "длина зацепления ÷ (шаг зацепления {error} мкм)"
"each stage's angle ÷ the ratio of all later stages, summed": "сумма углов ступеней, делённых на передаточное отношение всех последующих"

"ISO 230-2, accuracy and repeatability of positioning": "ISO 230-2, точность и повторяемость позиционирования"
"The standard's own text was not available. The formulas are those of a public program that cites the 2006 clauses, checked against two published reports. It is a method, and sets no limits. Contracts need the standard itself.": "Текст стандарта был недоступен. Формулы взяты из открытой программы со ссылками на пункты издания 2006 года и проверены по двум опубликованным протоколам. Стандарт задаёт метод, но не допуски. Для договоров нужен сам стандарт."
Positioning test: Измерение точности позиционирования
positioning: позиционирование
Two-way accuracy A: Двусторонняя точность A
Reversal B: Зона нечувствительности B
Two-way repeatability R: Двусторонняя повторяемость R
Two-way systematic error E: Двустороннее систематическое отклонение E
Range of the two-way mean M: Размах двустороннего среднего M
One-way accuracy A↑: Односторонняя точность A↑
One-way accuracy A↓: Односторонняя точность A↓
One-way repeatability R↑: Односторонняя повторяемость R↑
One-way repeatability R↓: Односторонняя повторяемость R↓
One-way systematic error E↑: Одностороннее систематическое отклонение E↑
One-way systematic error E↓: Одностороннее систематическое отклонение E↓
Mean reversal: Средняя зона нечувствительности
Figures: Показатели
Further figures: Прочие показатели
One way: Односторонние
"The figures, from each target's mean x̄ and deviation s": "Показатели по среднему x̄ и СКО s в каждой позиции"
Formula: Формула
Test cycle: Цикл испытания
as recalled: по памяти
Travel up to: Ход до
Targets: Позиции
Target: Позиция
Runs each way: Подходов с каждой стороны
"Each target, in {unit}": "По позициям, {unit}"
Deviation at each target: Отклонение в каждой позиции
"it needs two runs or more to every target, from each side": "нужно не менее двух подходов к каждой позиции с каждой стороны"
it needs every target from both sides: нужен подход к каждой позиции с обеих сторон
it needs two targets or more: нужно не менее двух позиций
"runs to a target from one side: {runs:g}, where the standard cycle has {usual:g}": "подходов к позиции с одной стороны: {runs}, в стандартном цикле {usual}"
"targets: {count:g}, where the standard cycle has {usual:g} or more": "позиций: {count}, в стандартном цикле не менее {usual}"
the readings have too few digits for this limit; record them more finely: в отсчётах слишком мало знаков для этого допуска; запишите их точнее
"The positions in {column} count the other way from the targets, so their sign was reversed.": "Положения ({column}) отсчитываются навстречу заданным, поэтому их знак изменён."
"many deviations are exactly the same; check the sensor, its range, its column and its digits": "многие отклонения в точности одинаковы; проверьте датчик, его диапазон, столбец и число знаков"
"The targets rise in the rows that {column} calls backward, so those count as approaches from below.": "В строках, которые {column} относит к обратному ходу, заданные положения возрастают, поэтому они считаются подходами снизу."
"{formula!s}, by ISO 230-2, {clause!s}": "{formula}, по ISO 230-2, {clause}"
"Target, mm": "Заданное положение, мм"

# The words of the built-in standards, in Russian.
kp2026: kp2026
General system of accuracy norms for mechanical transmissions: Общая система норм точности механических передач
"A. V. Kapitonov and V. M. Pashkevich, Calculation and standardisation of the accuracy of mechanical transmissions (in Russian), chapter 6. Mogilev, 2026. ISBN 978-985-492-323-9.": "Капитонов А. В., Пашкевич В. М. Расчет и нормирование точности механических передач, глава 6. Могилев, 2026. ISBN 978-985-492-323-9."
"A published proposal built on GOST 1643-81, not an adopted standard.": "Опубликованное предложение на основе ГОСТ 1643-81, а не принятый стандарт."
errors added at their worst: погрешности суммируются по методу максимума-минимума
errors added statistically: погрешности суммируются вероятностным методом
Face width: Ширина венца
Pitch diameter: Делительный диаметр
"The test was unloaded, and the limits were set at 1500 rpm and 40 to 100 N·m. Unloaded, the book's own reducer reads twice as much, two grades worse.": "Испытание проведено без нагрузки, а допуски установлены при 1500 об/мин и нагрузке от 40 до 100 Н·м. Без нагрузки погрешность редуктора авторов вдвое больше, то есть на две степени грубее."

"Largest kinematic error at grade 7, as length of arc": "Наибольшая кинематическая погрешность 7-й степени в длине дуги"
"The angles of table 6.2 were derived from these lengths at each interval's lower bound (12 mm for the first), so the two are not interchangeable at other sizes. Grading uses the angle.": "Углы таблицы 6.2 получены из этих длин при нижней границе каждого интервала (12 мм для первого), поэтому при других размерах они не взаимозаменяемы. Оценка ведётся по углу."
Largest kinematic error F: Наибольшая кинематическая погрешность F
"Peak to peak, on the output shaft. Set at 1500 rpm and 40 to 100 N·m.": "Размах на выходном валу. Установлена при 1500 об/мин и нагрузке от 40 до 100 Н·м."
Harmonic allowances: Допуски на амплитуды гармоник
"Amplitudes are zero to peak, for both levels. An order is cycles per output revolution; z is the number of teeth, pins or track periods of the last stage, and u its ratio without the sign.": "Амплитуды даны для обоих уровней. Порядок — число периодов на оборот выхода; z — число зубьев, цевок или периодов дорожки последней ступени, u — её передаточное отношение без знака."
The allowances were measured on ball and roller reducers.: Допуски получены измерениями шариковых и роликовых редукторов.
Order z: Порядок z
Order u: Порядок u
Order 2z: Порядок 2z
Order 2u: Порядок 2u
Order z·u: Порядок z·u
Order 2u of the stage before the last: Порядок 2u предпоследней ступени
Order z·u of the stage before the last: Порядок z·u предпоследней ступени
Local kinematic error: Местная кинематическая погрешность
"The largest step between neighbouring points, on 1000 points a revolution. The cells hold unloaded and up to 750 rpm; otherwise multiply by the speed factor kc and the load factor kn.": "Наибольшая разность соседних значений при 1000 точек на оборот. Значения даны без нагрузки и до 750 об/мин; иначе их умножают на коэффициенты скорости kc и нагрузки kn."
Contact norms and mounting errors: Нормы контакта и монтажные погрешности
"By the face width of the last stage's wheel or track. Coaxial drives are held to coaxiality, others to axis parallelism and skew.": "По ширине колеса или дорожки последней ступени. Для соосных передач нормируется соосность, для остальных — непараллельность и перекос осей."
"Parallelism fx, GOST 1643-81": "Непараллельность fx, ГОСТ 1643-81"
"Skew fy, GOST 1643-81": "Перекос fy, ГОСТ 1643-81"
"Mounting error, coaxial": Монтажная погрешность соосной передачи
Mounting error along x: Монтажная погрешность по оси x
Mounting error along y: Монтажная погрешность по оси y
Least rack shift of a wheel: Наименьшее дополнительное смещение исходного контура колеса
"Per wheel, by its pitch diameter and the smoothness grade. Grades 6 and finer share a row.": "Для каждого колеса, по делительному диаметру и степени по нормам плавности. Для степеней 6 и точнее значения одинаковы."
Least rack shift: Наименьшее смещение исходного контура
Tolerance on the rack shift of a wheel: Допуск на смещение исходного контура колеса
"Per wheel, by its pitch diameter and the kinematic grade. Grades 6 and finer share a row.": "Для каждого колеса, по делительному диаметру и степени по нормам кинематической точности. Для степеней 6 и точнее значения одинаковы."
Rack shift tolerance: Допуск на смещение исходного контура

"Table {n!s:g}": "Таблица {n}"
Grades: Степени точности
Levels: Уровни
Size intervals: Интервалы размеров
Rounding: Округление
Test conditions: Условия испытания
"Tables {a!s:g}, {b!s:g}": "Таблицы {a}, {b}"
"Table {table!s:g}, level {level!s}, grade {grade:g}, interval {n:g}": "Таблица {table}, уровень {level}, степень {grade}, интервал {n}"
"Table 6.2, level A, grades 9 and 10, interval 2": "Таблица 6.2, уровень A, степени 9 и 10, интервал 2"
"Table 6.5, axis parallelism, grade 11, interval 5": "Таблица 6.5, непараллельность осей, степень 11, интервал 5"
"Table {table!s:g}, grade {grade:g}, interval {n:g}": "Таблица {table}, степень {grade}, интервал {n}"
"The book tabulates grades 3 to 12. Grades 1 and 2 continue the step and are marked as extrapolated.": "В книге приведены степени с 3-й по 12-ю. Степени 1 и 2 продолжают ряд и отмечены как экстраполированные."
"The default is B where the whole ratio, without its sign, is 3 or less, else A. The other level is accepted, with a note.": "По умолчанию принят уровень B, если общее передаточное отношение без знака не больше 3, иначе A. Другой уровень допускается с примечанием."
"Where a planet carrier is the output, the design size is the circle through the planet axes.": "Если выходом служит водило, расчётный размер — диаметр окружности осей сателлитов."
"The size is not rounded first, so 102.2 mm is in interval 7. A size on a bound is in the lower interval.": "Размер не округляется, поэтому 102,2 мм относится к интервалу 7. Размер на границе относится к меньшему интервалу."
"Cells round half up, in decimal. The rounded value is the limit, and a measured value equal to it conforms.": "Значения округляются в десятичной записи, половина — вверх. Допуском служит округлённое значение; равное ему измеренное значение годно."
"A grade whose F would be over 150 arcmin does not exist at that size, for any indicator.": "Степени, у которой F превысила бы 150 угл. мин, при этом размере нет ни для одного показателя."
"The table is captioned level B, yet its columns follow level A. It serves both levels.": "Таблица озаглавлена для уровня B, но её столбцы следуют уровню A. Она применяется для обоих уровней."
"The book gives z and u for ball and roller reducers only; each other type states its own. In an epicyclic drive the allowance also holds at a member's speed relative to the carrier.": "В книге z и u даны только для шариковых и роликовых редукторов; остальные типы задают свои. В планетарной передаче допуск действует и на частоте звена относительно водила."
"Where the stage before the last has no z·u line, its mesh line takes Azu_total. Other lines of earlier stages are named and have no limit.": "Если у предпоследней ступени нет гармоники z·u, допуск Azu_total относится к её зубцовой гармонике. Прочие гармоники предыдущих ступеней называются, но допуска не имеют."
"Slots that fall on one order merge. The line takes the id, group and limit of the larger allowance, and both causes are named.": "Допуски, попавшие на один порядок, объединяются. Гармоника получает обозначение, норму и значение большего из них; называются обе причины."
"Loaded is 20 N·m or more or, where the rated torque is given, a tenth of that. Where speed and load are not given, the unloaded low-speed factors apply.": "Нагрузкой считается момент от 20 Н·м или, если задан номинальный момент, от его десятой части. Если частота и нагрузка не заданы, приняты коэффициенты для малой частоты без нагрузки."
"A denser curve is brought to 1000 points a revolution by linear interpolation, with no filter.": "Более подробная кривая приводится к 1000 точек на оборот линейной интерполяцией, без фильтра."
"kc and kn are interpolated linearly between the stated speeds, and held beyond them.": "kc и kn интерполируются линейно между указанными частотами и постоянны за их пределами."
"Asymmetry is advisory, since an almost perfect drive can be lopsided. So is mean local error, which the book defines in two ways.": "Несимметричность приводится справочно: она возможна и у почти идеальной передачи. Так же приводится средняя местная погрешность, определённая в книге двояко."
"The book gives no value for k. It is 1.2 unless the user gives another.": "Значение k в книге не дано. Принято 1,2, если не задано другое."
"Part tolerances are inputs. Those of the pinion default to 0.8 of the wheel's. The default mounting errors of both follow the stage's design size.": "Допуски деталей задаёт пользователь. Для шестерни по умолчанию берётся 0,8 допусков колеса. Монтажные погрешности обоих по умолчанию зависят от расчётного размера ступени."
"A user's own mounting error replaces the base value (41, 37 or 18.5 µm) and is stepped by grade and width as that is.": "Собственная монтажная погрешность заменяет базовое значение (41, 37 или 18,5 мкм) и так же пересчитывается по степени и ширине."
"In a grade given per group, table 6.6 follows the smoothness grade and table 6.7 the kinematic grade. The mating factor applies before rounding.": "При комбинировании норм таблица 6.6 следует степени плавности, а таблица 6.7 — степени кинематической точности. Коэффициент вида сопряжения учитывается до округления."
"TH is the sum of both wheels' cells in table 6.7. In a stage that is not one gear pair, both members take the design size. Backlash is judged for the last stage and does not enter the grade reached.": "TH — сумма значений таблицы 6.7 для обоих колёс. Если ступень не является парой колёс, для обоих звеньев берётся расчётный размер. Боковой зазор оценивается для последней ступени и в достигнутую степень не входит."
"Printed {a:g}; a digit is lost. It is {b:g}.": "Напечатано {a}: пропущена цифра. Должно быть {b}."
"Printed 101.7 and 143.8, copies of the next cells. They are not defined.": "Напечатаны 101,7 и 143,8 — копии соседних ячеек. Значения не определены."
"Printed 139.7, a copy of the next cell. It is not defined.": "Напечатано 139,7 — копия соседней ячейки. Значение не определено."
"The design size is once called a radius. The book's own figures work out only with the diameter.": "Расчётный размер однажды назван радиусом. Числа книги получаются только при диаметре."
"The factor 2 from amplitude to peak to peak is left out. It is restored, and the sum is shown as an estimate only.": "Пропущен множитель 2 для перехода от амплитуды к размаху. Он восстановлен, а сумма приводится только как оценка."
"The prose gives kc as 1.04 and 1.06 up to 750 rpm; the note under table 6.4 gives 1, which is used. The trend lines (6.28) and (6.29) have too few digits to use.": "В тексте kc до 750 об/мин равен 1,04 и 1,06, в примечании к таблице 6.4 — 1; принято последнее. В уравнениях (6.28) и (6.29) слишком мало знаков для расчёта."
"The prose gives steps of 1.09 between intervals and √2 between grades. The table follows 1.14 and 1.09, which are used.": "В тексте знаменатели равны 1,09 для интервалов и √2 для степеней. Таблица следует 1,14 и 1,09; они и приняты."
"The guaranteed backlash is printed as 160 mm. It is 160 µm.": "Гарантированный боковой зазор напечатан как 160 мм. Должно быть 160 мкм."

# ISO 1328-1
"iso1328-1:2013": "iso1328-1:2013"
"iso1328-1:1995": "iso1328-1:1995"
"The standard's own text was not available.": Текст самого стандарта был недоступен.
"The formulas agree across several independent public implementations, and with KISSsoft's output where that was seen.": "Формулы совпадают в нескольких независимых открытых реализациях и с известными результатами KISSsoft."
"The formulas agree across several independent public implementations, and with KISSsoft's reports for the NREL 5 MW gearbox.": "Формулы совпадают в нескольких независимых открытых реализациях и с отчётами KISSsoft для редуктора NREL 5 МВт."
"Runout is from ISO 1328-2:1997.": "Биение взято из ISO 1328-2:1997."
Contracts need the standard itself.: Для договоров нужен сам стандарт.
Single pitch: Отклонение шага
Total pitch: Накопленная погрешность шага
Profile slope (±): Наклон профиля (±)
Profile form: Форма профиля
Total profile: Погрешность профиля
Helix slope (±): Наклон линии зуба (±)
Helix form: Форма линии зуба
Total helix: Погрешность линии зуба
Runout: Радиальное биение
Class: Класс
"{size!s} over": "{size} свыше"
"{size!s} up to": "{size} до"
"{size!s} is the diameter": "{size} — диаметр"
m is the module: m — модуль
b is the face width: b — ширина венца
A size on a bound is in the lower range.: Размер на границе относится к меньшему интервалу.
"This edition works from the actual sizes. These rows hold at the sizes shown only; for others use gearnorm wheel.": "Эта редакция использует действительные размеры. Строки верны только для указанных размеров; для других служит команда gearnorm wheel."
"Tolerances of class {n:g}": "Допуски класса {n}"
"The wheel is class {n:g}": "Колесо соответствует классу {n}"
The wheel is coarser than every class: Колесо грубее всех классов
Class required: Требуемый класс
Diameter: Диаметр
Module: Модуль
Deviation: Отклонение
Id: Ключ
Tolerance: Допуск
Tolerances: Допуски
"The helix tolerances need the face width ({width}).": "Для допусков на линию зуба нужна ширина венца ({width})."
"{contact_ratio}, or for the 2013 edition {design_value}": "{contact_ratio}, а для издания 2013 года {design_value}"
"The class reached covers only what was measured: {ids!s}.": "Достигнутый класс относится только к измеренному: {ids}."
"Part tolerances are from the classes of {id!s}, whereas the book uses those of GOST 1643-81. ISO has no base-pitch or tooth-frequency tolerance: its single pitch stands in for both, unless they are given.": "Допуски деталей взяты по классам {id}, тогда как в книге — по ГОСТ 1643-81. В ISO нет допусков на шаг зацепления и на погрешность зубцовой частоты: если они не заданы, вместо них взято отклонение шага."
Inspection of a wheel: Контроль колеса
"class {number:g}": "класс {number}"
"ISO 1328-1:2013, flank tolerances of cylindrical gears": "ISO 1328-1:2013, допуски цилиндрических зубчатых колёс"
"ISO 1328-1:1995, flank tolerances of cylindrical gears": "ISO 1328-1:1995, допуски цилиндрических зубчатых колёс"

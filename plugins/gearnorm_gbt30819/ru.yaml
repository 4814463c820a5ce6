"GB/T 30819-2024, strain-wave reducers for robots": "GB/T 30819-2024, волновые редукторы для роботов"
"One machine-read copy of the standard's Chinese text, without its figures. GB/T 35089, to which it refers for the tests, was not available. Contracts need the standard itself.": "Источник — одна машинно распознанная копия китайского текста стандарта, без рисунков. GB/T 35089, на который он ссылается в части испытаний, был недоступен. Для договоров нужен сам стандарт."
"The transmission error is taken peak to peak over whole output turns, at any speed and load.": "Погрешность передачи определяется как размах за полные обороты выхода, при любой частоте вращения и нагрузке."
"K1 and K2 are chords of the loop's mid-line, with both sides averaged.": "K1 и K2 определяются по хордам средней линии петли, в среднем по двум сторонам."
"Backlash comes only from a loop of its own, to ±2 % of rated torque, or from a figure that is given.": "Зазор определяется только по отдельной петле до ±2 % номинального момента или по заданному значению."
"Starting torque, the load run and the other tests of the standard are not judged.": "Момент трогания, обкатка под нагрузкой и прочие испытания по стандарту не оцениваются."
"K1 of size 58 stands as it was read, though it is out of step with the other sizes.": "Значение K1 для типоразмера 58 принято как прочитано, хотя оно выпадает из ряда."
Transmission error: Погрешность передачи
Hysteresis loss: Гистерезисные потери
"size {size:g}: {least:g} × 10⁴ Nm/rad": "типоразмер {size}: {least} × 10⁴ Н·м/рад"
"{name!s}, 10⁴ Nm/rad": "{name}, 10⁴ Н·м/рад"
"the reducer is taken as size {size:g}, whose pitch diameter is {diameter:g} mm": "принят типоразмер {size} с делительным диаметром {diameter} мм"
"no grade was given, so class 3 is required of each indicator": "класс не задан, поэтому для каждого показателя требуется класс 3"
"its rated torque for this model is {torque:g} N·m": "номинальный момент этой модели по стандарту {torque} Н·м"
One that the drive or the test gives comes first.: Момент, заданный для передачи или испытания, имеет приоритет.
Classes: Классы
Accuracy classes: Классы точности
Least stiffness: Наименьшая жёсткость
Size: Типоразмер
Rated torque: Номинальный момент
Series: Серия
"it needs a loop of its own to ±{torque:g} N·m, or a figure under 'values'": "нужна отдельная петля до ±{torque} Н·м или значение в разделе «values»"
the angle does not follow the torque; check its sensor and column: угол не следует за моментом; проверьте датчик и столбец
"the loop is too coarse, or too far from ±{torque:g} N·m, for a verdict so near the limit": "петля записана слишком грубо или слишком далека от ±{torque} Н·м для заключения вблизи допуска"
"the loop is centred on {torque:.3g} N·m, so ±{level} N·m may not cross the play; tare the sensor without load, or state what it then reads with {zero}": "центр петли лежит при {torque} Н·м, поэтому ±{level} Н·м может не выбрать зазор; обнулите датчик без нагрузки или укажите его показание без нагрузки через {zero}"
"the output's change of angle between ± {share:g} % of the rated torque": "изменение угла выходного вала между ± {share:g} % номинального момента"
"size {size}: {most:g} N·cm": "типоразмер {size}: {most:g} Н·см"
"series {series!s}: {least:g} %": "серия {series}: {least:g} %"
"Least efficiency at {speed:g} rpm and the rated torque": "Наименьший КПД при {speed:g} об/мин и номинальном моменте"
"At most, N·cm": "Не более, Н·см"
"Starting torque": "Момент трогания"
"all others": "все прочие"
"Starting torque and efficiency are judged only where the plan has such a test or figure.": "Момент трогания и КПД оцениваются, только если в плане есть такое испытание или значение."
"The load run and the other tests of the standard are not judged.": "Обкатка под нагрузкой и прочие испытания по стандарту не оцениваются."

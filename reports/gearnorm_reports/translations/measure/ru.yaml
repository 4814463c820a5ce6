# What the tests say of a record. Saved results hold these sentences, so none may be taken out.

# Why an indicator was not assessed
a curve does not show it: кривая его не показывает
a spectrum does not show it: спектр его не показывает
it was not given: значение не задано
the two directions share no angle: у двух направлений нет общего участка
"{reason} ({direction} judges one alone)": "{reason} ({direction} оценивает одно направление)"
"the record covers {n:g} of an output turn": "запись охватывает {n} оборота выходного вала"
"the crests between its samples add {n:g} %, too much for a pass; it needs more points a turn": "вершины между отсчётами добавляют {n} %, что не позволяет признать годность; нужно больше точек на оборот"
it needs a whole one: нужен полный оборот
"the record holds {n:g} of a cycle": "запись содержит {n} периода"
"it needs {n:g} output turn": "нужно оборотов выходного вала: {n}"
"the record has {n:g} points a turn": "точек на оборот в записи: {n}"
two a cycle or fewer: не больше двух на период
"it needs {n:g} or more": "нужно не менее {n}"
it is too near two samples a cycle: частота отсчётов слишком близка к двум на период
"it needs {n:g} points a turn or more": "нужно точек на оборот не менее {n}"
the samples are spread too unevenly to show it: отсчёты распределены слишком неравномерно
record a whole turn without gaps: запишите полный оборот без пропусков
"it cannot be told from order {order:g} in 1 output turn": "по одному обороту гармоника неотличима от порядка {order}"
"it cannot be told from order {order:g} in {n:g} output turns": "гармоника неотличима от порядка {order} (оборотов в записи: {n})"
"it needs {n:g} turns": "нужно оборотов: {n}"
it needs 1 turn: нужен один оборот
"the nearest peak belongs to order {n:g}": "ближайший пик относится к порядку {n}"
it needs a finer spectrum: нужен спектр с лучшим разрешением
"the spectrum runs from order {a:g} to {b:g} and has no bin there": "спектр охватывает порядки от {a} до {b} и не содержит этого"
"the list has no peak there; if it holds every peak above some level, give that as {floor}": "в списке нет такого пика; если в нём все пики выше некоторого уровня, задайте его как {floor}"
"the list may leave out other peaks; if it holds every peak above some level, give that as {floor}": "в списке могут быть не все пики; если в нём все пики выше некоторого уровня, задайте его как {floor}"
"the list has no peak there, so it is at most the list's floor": "в списке нет такого пика, поэтому он не выше порога списка"
"a {type!s} stage is held to {what!s} instead": "для ступени типа {type} нормируется {what}"
"{standard!s} has no table for it": "в {standard} нет такой таблицы"
"{standard!s} does not define it at this grade": "{standard} не определяет его для этой степени"
its limit needs face_width_mm on the last stage of the drive file: для допуска нужен ключ face_width_mm последней ступени в файле передачи
"a face width of {n:g} mm is outside {standard!s}": "ширина венца {n} мм вне пределов {standard}"
"its limit needs a grade, such as 8-7-7-B": "для допуска нужна степень точности, например 8-7-7-B"
"a pitch diameter of {n:g} mm is outside the backlash tables of {standard!s}": "делительный диаметр {n} мм вне таблиц бокового зазора {standard}"
"its limit needs the guaranteed backlash and the centre-distance deviation in the drive file: {keys!s}": "для допуска в файле передачи нужны гарантированный боковой зазор и отклонение межосевого расстояния: {keys}"
"one encoder cannot show it; add the input's": "один датчик его не показывает; нужен и датчик на входе"
"Warning": "Внимание"
"the error is the same at every point; check the sensor, its resolution and the digits saved": "погрешность во всех точках одинакова; проверьте датчик, его разрешение и число сохранённых знаков"
"the error spans only a step or two of its resolution; it needs a finer encoder, or more digits": "погрешность занимает лишь один-два шага разрешения; нужен более точный датчик или больше знаков"
"the error is cut off flat at its crests, as by a sensor at the end of its range; measure with a wider one": "вершины кривой срезаны, как при выходе датчика за предел измерений; измерьте с большим пределом"
"the curve is too rough to tell it from its neighbours so finely; it needs more turns": "кривая слишком неровная, чтобы так точно отделить эту гармонику от соседних; нужно больше оборотов"
"a drift, or a line too close to resolve, may hide part of it; it needs more turns, or {detrend}": "её часть может быть скрыта дрейфом или неразрешённой соседней гармоникой; нужно больше оборотов или {detrend}"
"the curve breaks where its angle starts again, as between two runs; number the runs in a column named run, or give a file for each": "там, где угол начинается заново, кривая имеет разрыв, как между двумя прогонами; пронумеруйте их в столбце run или дайте по файлу на каждый"
"the strong lines fit the drive only at {n:g} times their orders; check the encoder's lines, {revolutions} and the speed": "сильные гармоники соответствуют передаче, только если умножить их порядки на {n}; проверьте число штрихов датчика, {revolutions} и частоту вращения"
"every amplitude is zero; check the sensor and the digits saved": "все амплитуды равны нулю; проверьте датчик и число сохранённых знаков"
"the amplitudes have too few digits; save them with more": "в амплитудах слишком мало знаков; сохраните их точнее"
"The curve is rough, which leaves close lines unsure in a record this short. Record two turns.": "Кривая неровная, поэтому близкие гармоники по такой короткой записи определены ненадёжно. Запишите два оборота."
"Another run starts at data row {rows!s}. The runs were judged apart, and the worst decides.": "Новый прогон начинается со строки данных {rows}. Прогоны оценены раздельно, решает худший."
"run {n:g}": "прогон {n}"
"it hardly moves, and was dropped": "движения почти нет, он отброшен"
"every bin has the same amplitude; check the sensor and the digits saved": "во всех точках спектра одна и та же амплитуда; проверьте датчик и число сохранённых знаков"
"in part of a turn, the unexplained order {order:g} may leak into it; record a whole turn": "на части оборота в значение может просачиваться необъяснённая гармоника порядка {order}; запишите полный оборот"
"a lag between the channels may be part of it, and there is no clock to say how much; give {speed}": "в значение может входить задержка между каналами, а без времени её вклад неизвестен; укажите {speed}"
"the record holds only part of a cycle of the drive's order {order:g}; record {turns} output turns": "запись содержит лишь часть периода гармоники передачи порядка {order}; запишите оборотов выхода: {turns}"
"in part of a turn, one encoder cannot tell the error's slope from the speed; add the input's": "на части оборота один датчик не отличает наклон погрешности от скорости; добавьте датчик на входе"
"in part of a turn, the straight line that {detrend} removed may be the drive's own; record a whole turn": "на части оборота прямая, которую убирает {detrend}, может принадлежать самой передаче; запишите полный оборот"
"the angle is saved too coarsely for this order; save it with more digits": "для этого порядка угол сохранён слишком грубо; сохраните его с большим числом знаков"
"the speed may be off or may wander, which spreads this line; record the angle beside the error": "скорость может отличаться от заданной или плавать, и гармоника размывается; запишите угол вместе с погрешностью"
"a line may be at its own order or folded from a higher one; record more points a turn": "гармоника может иметь свой порядок или быть наложением более высокого; запишите больше точек на оборот"
"The amplitudes given as figures were taken as zero to peak, unlike those of a file.": "Амплитуды, заданные числами, приняты как значения от нуля до пика, в отличие от амплитуд в файле."
"The amplitudes given as figures were multiplied by {factor:.4g}, to be zero to peak.": "Амплитуды, заданные числами, умножены на {factor}, чтобы получить значения от нуля до пика."
"it is at least {factor:.3g} times the figure given for {title}": "она не меньше заданного значения «{title}», умноженного на {factor}"
"no curve has so small an F with the figure given for {title}; check both figures and their units": "при заданном значении «{title}» F не может быть столь малой; проверьте оба значения и их единицы"
"no curve has so small an F with the spectrum's largest line; check the figure and the units": "при наибольшей гармонике спектра F не может быть столь малой; проверьте значение и единицы"
"The test takes {used:g} N·m as the rated torque, and not the drive's {rated:g}.": "В испытании за номинальный момент принято {used} Н·м, а не момент передачи {rated}."
"the stand's rated torque is {used:g} N·m and the drive's is {rated:g}; remove the stand's, or give 'rated_torque_nm' in the test itself": "номинальный момент в файле стенда равен {used} Н·м, а у передачи {rated}; уберите его из файла стенда или задайте 'rated_torque_nm' в самом испытании"
"Warning: order {order:g} may read far too low: {reason}.": "Внимание: амплитуда порядка {order} может быть сильно занижена: {reason}."
"The input encoder is coarse, so above order {order:g} steady input speed is assumed, as with one encoder.": "Датчик на входе грубый, поэтому выше порядка {order} скорость входа принята постоянной, как при одном датчике."
"the rows of several runs are mixed; sort them by the number of the run": "строки нескольких прогонов перемешаны; отсортируйте их по номеру прогона"
"the error jumps across its whole range, as if it wraps; measure with a wider range": "погрешность скачет через весь свой диапазон, как при переполнении; измерьте с более широким диапазоном"
"the error spans over 10°, as if a channel had stopped or slipped; measure again": "размах погрешности больше 10°, как при остановке или проскальзывании канала; повторите измерение"
"the error hardly ever changes; check the sensor, its resolution and the digits saved": "погрешность почти не меняется; проверьте датчик, его разрешение и число сохранённых знаков"
"it is at least twice the standard deviation of the lines together": "она не меньше удвоенного среднего квадратического отклонения суммы гармоник"
"each direction's error starts from its own zero; record both with one zero": "погрешность каждого направления отсчитана от своего нуля; запишите оба направления с общим нулём"
"it is at least π/2 times the largest line": "она не меньше наибольшей гармоники, умноженной на π/2"
"the line at order {n:g} may be this one; check {revolutions}, or the speed": "ею может быть гармоника порядка {n}; проверьте {revolutions} или частоту вращения"
"the peaks fit as well at {n:g} % of the speed, where this line is larger; check the speed": "пики не хуже ложатся при {n} % частоты вращения, и тогда эта гармоника больше; проверьте частоту"
"Order {n:g} belongs to no part, yet is far stronger than the mesh. Check that the drive file is this unit's.": "Порядок {n} не относится ни к одной детали, но намного сильнее зубцовых гармоник. Проверьте, от этого ли изделия файл передачи."
"Warning: the last stage's type gives no line for {slots!s}, so no limit applies there.": "Внимание: тип последней ступени не задаёт гармоники {slots}, поэтому допуски на них не применены."
"Steps that look like lost or extra pulses were left in: the curve closes after a turn only with them.": "Скачки, похожие на пропущенные или лишние импульсы, оставлены: только с ними кривая замыкается через оборот."
"Wrote {name!s}": "Записан файл {name}"
"it needs {n:g} output turns": "нужно оборотов выходного вала: {n}"

# Notes
Notes: Примечания
"Warning: the uncertainty is over a third of the limit for {names}.": "Внимание: неопределённость больше трети допуска для показателей: {names}."
"No uncertainty is known for {names}, so the simple rule was used there.": "Неопределённость неизвестна, поэтому применена простая приёмка для показателей: {names}."
"Grade {n:g} is extrapolated: it continues the step beyond the printed tables.": "Степень {n} экстраполирована: она продолжает ряд за пределы напечатанных таблиц."
"Level {a!s} was chosen; the default for a ratio of {n:g} is level {b!s}.": "Выбран уровень {a}; для передаточного отношения {n} по умолчанию принят уровень {b}."
"Speed and load were not given ({speed}, {load}), so the unloaded low-speed factors apply.": "Частота вращения и нагрузка не заданы ({speed}, {load}), поэтому приняты коэффициенты для малой частоты без нагрузки."
"The speed was not given ({speed}), so the low-speed factors apply.": "Частота вращения не задана ({speed}), поэтому приняты коэффициенты для малой частоты."
"The load was not given ({load}), so the unloaded factors apply.": "Нагрузка не задана ({load}), поэтому приняты коэффициенты для работы без нагрузки."
"The load of {n:g} N·m is outside the {a:g} to {b:g} N·m that the norm tried.": "Нагрузка {n} Н·м вне диапазона от {a} до {b} Н·м, в котором проверялись нормы."
"The speed of {n:g} rpm is above the {most:g} rpm that the norm tried.": "Частота вращения {n} об/мин выше {most} об/мин, до которых проверялись нормы."
"The record shows an input speed of {a:g} rpm, not the {b:g} rpm given. Check {speed} and the units.": "По записи частота вращения входа равна {a} об/мин, а задано {b} об/мин. Проверьте {speed} и единицы."
"The file says that its data are simulated, not measured.": "В файле указано, что данные получены моделированием, а не измерением."
"The angle column was read as the nominal output angle, which fits the harmonics best.": "Столбец угла принят за номинальный угол выхода: так гармоники описывают кривую лучше всего."
"The angle column was read as the measured output angle, so the nominal angle is angle − error, which fits the harmonics best.": "Столбец угла принят за измеренный угол выхода, и номинальный угол равен углу минус погрешность: так гармоники описывают кривую лучше всего."
"The angle column was read as the measured output angle with an error of the other sign, so the nominal angle is angle + error, which fits the harmonics best.": "Столбец угла принят за измеренный угол выхода при обратном знаке погрешности, и номинальный угол равен углу плюс погрешность: так гармоники описывают кривую лучше всего."
"Only the {way} direction was judged, as asked.": "По запросу оценено одно направление: {way}."
"The record reverses. Its two directions were judged apart, and the worse one decides.": "Запись содержит реверс. Направления оценены отдельно, решение принято по худшему."
"A straight line, fitted jointly with the harmonics, was removed ({detrend}).": "Исключён линейный тренд, найденный совместно с гармониками ({detrend})."
"The error drifts along the record, and that leaks into the lines. {detrend} removes a straight line.": "Погрешность дрейфует вдоль записи, и это искажает гармоники. Ключ {detrend} исключает линейный тренд."
"The record has gaps ({n:g}); it covers {share:g} of a revolution.": "В записи есть пропуски ({n}); она охватывает {share} оборота."
"1 isolated spike at output angle {places!s}. {fate}.": "Одиночный выброс при угле выхода {places}. {fate}."
"{n:g} isolated spikes at output angle {places!s}. {fate}.": "Одиночные выбросы ({n}) при углах выхода {places}. {fate}."
"Dropped, as asked": Исключено по запросу
"Kept; {drop_spikes} leaves spikes out": "Оставлено; ключ {drop_spikes} исключает выбросы"
"The rows are not in order of angle; they were sorted and judged as one direction.": "Строки шли не по порядку угла; они отсортированы и оценены как одно направление."
"Standstill and run-up were dropped: {n:g} points, {turns:g} output turn.": "Исключены стоянка и разгон: точек {n}, оборотов выхода {turns}."
"The take-up of backlash after a reversal was dropped: {n:g} points.": "Исключена выборка зазора после реверса: точек {n}."
"Short movements to and fro were dropped: {n:g} points.": "Исключены короткие возвратные движения: точек {n}."
"The record is under one output turn, too short to confirm the ratio: the shafts turn at {a:g}, and the drive's ratio is {b:g}.": "Запись короче оборота выхода и не подтверждает передаточное отношение: по записи оно равно {a}, по файлу передачи {b}."
"The time column does not only rise, so it was not used.": "Время возрастает не везде, поэтому его столбец не использован."
"The angle column was not used, since {revolutions} was given.": "Столбец угла не использован, так как задан ключ {revolutions}."
"The stand's own error curve was subtracted, angle by angle.": "Собственная погрешность стенда вычтена поточечно."
"The stand's own error, {figure}, was subtracted from F as one figure, on request. That is right only if the peaks of both errors coincide; otherwise F reads too low. No other indicator was corrected.": "По запросу собственная погрешность стенда, {figure}, вычтена из F одним числом. Это верно, только если пики обеих погрешностей совпадают; иначе F занижена. Другие показатели не исправлены."
"{what} is both in the file and given by {value}; the larger counts.": "{what}: значение есть и в файле, и в {value}; принято большее."
"Amplitudes were read as {kind}, and converted to zero to peak.": "Значения прочитаны как {kind} и пересчитаны в амплитуды."
"The header says that the amplitudes are {a}, but they were read as {b}, as told.": "По заголовку значения — {a}, но по указанию они прочитаны как {b}."
rms: СКЗ
peak: амплитуды
peak-to-peak: размах
"The spectrum is dense, so it has no floor; {floor} was not used.": "Спектр сплошной и порога не имеет; ключ {floor} не использован."
"The peaks lie {n:g} % off their orders, as with a motor's slip; that was allowed for.": "Пики смещены от своих порядков на {n} %, как при скольжении двигателя; это учтено."
"Order {orders!s} lies between the spectrum's bins, where an FFT without a flat-top window reads up to 36 % low. The curve itself would be the better evidence.": "Порядок {orders} лежит между линиями спектра, где БПФ без окна с плоской вершиной занижает амплитуду до 36 %. Надёжнее оценивать саму кривую."
"The file gives {column} in {a}, but it was read in {b}, as told.": "В файле {column} дан в единицах «{a}», но по указанию прочитан в единицах «{b}»."
"{n:g} counts a turn": "{n} отсчётов на оборот"
"column {name!s}": "столбец {name}"
"{a} less {b}": "{a} минус {b}"
"{file!s}, line {n:g}: the closing text {text!s} was passed over.": "{file}, строка {n}: заключительный текст {text} пропущен."
"{file!s}, line {n:g}: the last number is shorter than the rest, and may be cut off.": "{file}, строка {n}: последнее число короче остальных и может быть оборвано."
"{file!s} has one column, and {n:g} blank stretches in it were passed over, the first at line {line:g}. If they are missing readings, the angles after them are off.": "В {file} один столбец, и пустые участки в нём ({n}) пропущены, первый в строке {line}. Если это пропавшие отсчёты, углы после них смещены."
"{file!s} has several segments and no time column; they were joined with no pause between.": "В {file} несколько сегментов и нет столбца времени; они соединены без пауз."
"With one encoder, steady input speed is assumed: any speed ripple counts as kinematic error, and the ratio cannot be confirmed.": "При одном датчике частота вращения входа принята постоянной: её колебания входят в кинематическую погрешность, а передаточное отношение не подтверждается."
"Glitches removed from {column}: {n:g}.": "Удалены помехи, {column}: {n}."
"The edge times have no unit, so speeds are not given. Put [s] in the header, or give {rate} for ticks.": "У моментов импульсов нет единицы, поэтому скорости не приводятся. Укажите [s] в заголовке или {rate} для тактов."
1 lost pulse: пропущен импульс
1 extra pulse: лишний импульс
"{n:g} lost pulses": "пропущено импульсов: {n}"
"{n:g} extra pulses": "лишних импульсов: {n}"
output encoder: выходной датчик
input encoder: входной датчик
"at {time:g} {unit} (after pulse {n:g})": "в момент {time} {unit} (после импульса {n})"
samples: отсчётов
time units: ед. времени
"The count was put right, and it is not graded as gear error.": "Счёт исправлен, и в погрешность передачи это не вошло."
"{n:g} more places with lost or extra pulses were put right.": "Исправлены и другие места с пропущенными или лишними импульсами: {n}."
"The output encoder's pulses come so unevenly that a lost or extra one could go unseen.": "Импульсы выходного датчика так неравномерны, что пропущенный или лишний импульс мог остаться незамеченным."
"The input encoder's pulses come so unevenly that a lost or extra one could go unseen.": "Импульсы входного датчика так неравномерны, что пропущенный или лишний импульс мог остаться незамеченным."
"The curve does not close. A drift, or a line between the low orders, leaks into them; two turns would show which.": "Кривая не замыкается. Дрейф или гармоника между низкими порядками искажает их; различить это позволят два оборота."

# Hysteresis
hysteresis: гистерезис
Result: Результат
The worst of the loops: Худшие значения по петлям
Width at zero torque: Ширина петли при нулевом моменте
Stiffness: Жёсткость
Loops: Петли
Each loop: Каждая петля
Loop: Петля
"loop {n!s}": "петля {n}"
Peak torque: Наибольший момент
Angle against torque: Угол в зависимости от момента
Torque: Момент
Angle: Угол
"Stiffness is the slope of the mid-line from half the peak torque to the peak, both sides averaged.": "Жёсткость — наклон средней линии от половины наибольшего момента до наибольшего, средний по двум сторонам."
"Lost motion needs the rated torque: give {rated_torque}.": "Для мёртвого хода нужен номинальный момент: задайте {rated_torque}."
"Lost motion is taken on the mid-line between ±{n:g} N·m, {share:g} % of rated torque.": "Мёртвый ход взят по средней линии между ±{n} Н·м, что составляет {share} % номинального момента."
it needs the rated torque: нужен номинальный момент
only some of the loops were judged: оценена только часть петель
Loops found: Найдено петель
"the readings are too noisy for a verdict so near the limit; load more slowly, or take more readings": "отсчёты слишком зашумлены для решения так близко к допуску; нагружайте медленнее или снимите больше отсчётов"

# Play
Play test: Измерение люфта
The shaft's angle: Угол поворота вала
Reading: Отсчёт
"the readings scatter too much for a verdict so near the limit; repeat the test more times": "разброс отсчётов слишком велик для решения так близко к допуску; повторите измерение больше раз"
"the angle is saved in steps too coarse for a verdict so near the limit; record it more finely": "шаг угла слишком груб для решения так близко к допуску; запишите угол точнее"
"some swings are wider than the limit; rock the shaft with the same force each time": "некоторые размахи больше допуска; покачивайте вал с одинаковым усилием"
"Backlash is the largest gap between the approaches to one target from both sides, or between two rests while it is held. Targets compared: {count}.": "Люфт — наибольшая разность положений при подходе к одной точке с двух сторон или между двумя остановками, пока она задана. Сравнено точек: {count}."
"so few swings cannot be told from noise; rock the shaft to and fro five times or more": "столь малое число качаний не отличить от шума; покачайте вал туда и обратно не менее пяти раз"
"the shaft moved by more than the limit while one target was held; if that is overshoot or drift, record each stop only once it has settled": "при одной заданной точке вал сместился больше, чем допускает предел; если это перерегулирование или дрейф, записывайте каждую остановку после успокоения"
"the shaft moves by under 0.5 arcsec, too little to be true; check the unit given to {angle}, or write it in the file's header": "вал перемещается менее чем на 0,5 угл. с, что неправдоподобно; проверьте единицу в {angle} или запишите её в заголовке файла"
"Rows with an empty cell were left out: {count}.": "Пропущено строк с пустой ячейкой: {count}."
"{share:.0f} % of the readings are missing; record every row": "отсутствует {share} % отсчётов; запишите все строки"
"Backlash is the median swing of the rocked shaft from flank to flank. Swings found: {count}.": "Люфт — медиана размахов вала при покачивании от упора до упора. Найдено размахов: {count}."
"the angle shows only noise; check its sensor and column": "в угле виден только шум; проверьте датчик и столбец"
"The stops from both sides agree within their noise. That shows a drive without play, provided that no load kept the shaft on one flank.": "Остановки при подходе с обеих сторон совпадают в пределах шума. Это означает отсутствие люфта, если нагрузка не прижимала вал к одной стороне зуба."
"the angle is an exact copy of the target; record it from a sensor on the output shaft": "угол в точности повторяет задание; запишите его с датчика на выходном валу"
"too few stops show that there is no play; approach a target from each side three times or more": "остановок слишком мало, чтобы подтвердить отсутствие люфта; подойдите к заданному положению с каждой стороны не менее трёх раз"
"the play may be over the limit at targets that were approached from one side only; approach each from both": "люфт может превышать допуск в положениях, к которым подходили только с одной стороны; подойдите к каждому с обеих"
"the gap is over the limit in parts of the sweep; stop at targets there, from both sides": "на отдельных участках хода зазор превышает допуск; сделайте там остановки с подходом с обеих сторон"
"the shaft stops before the target turns back, as if the target were logged late, which narrows the gap; sweep more slowly, or stop at each target": "вал останавливается раньше реверса задания, как если бы задание записывалось с запаздыванием, что уменьшает зазор; снизьте скорость или останавливайтесь в каждом положении"
"the angle has noise on one flank and none on the other; check the range of its sensor": "на одной стороне зуба в угле есть шум, а на другой его нет; проверьте диапазон датчика"
"the angle goes back against the load in loop {name!s}; check those rows and its sensor": "в петле {name!s} угол идёт назад против нагрузки; проверьте эти строки и датчик"
"the input's angle follows the load, though that shaft should be locked; give the twist between the shafts as the angle, and leave the input's column out with {ignore}": "угол входного вала следует за нагрузкой, хотя вал должен быть заторможен; задайте в качестве угла закручивание между валами и исключите столбец входного вала через {ignore}"
"a loop does not close, as if the angle's zero drifted, and the verdict depends on that; let the stand settle, and load the drive a few times before the record begins": "петля не замыкается, как при дрейфе нуля угла, и решение зависит от этого; дайте стенду стабилизироваться и несколько раз нагрузите привод до начала записи"
"the shaft does not follow the target; if it was rocked, ignore that column": "вал не следует за заданием; если его покачивали, исключите этот столбец"
"the shaft hardly follows the target, so its play may be wider; send it further each way": "вал почти не следует за заданием, и люфт может быть больше; увеличьте ход в обе стороны"
"the readings are too few, coarse or noisy for a verdict so near the limit; take finer ones": "отсчётов слишком мало, они грубы или зашумлены для решения так близко к допуску; снимите их точнее"
Stiffness K1: Жёсткость K1
Stiffness K2: Жёсткость K2

# What a record leaves open
"order {order:g} folds on to it as an alias at {points:g} points a turn; record {better:g} points a turn": "на неё накладывается порядок {order} при числе точек на оборот {points}; запишите точек на оборот: {better}"
"output angle {angle:g}°": "угол выходного вала {angle}°"
"{part}, tooth {tooth:g}": "{part}, зуб {tooth}"
a nick: забоина
"A nick was found ({where}), first at output angle {angle:g}°.": "Найдена забоина ({where}), впервые при угле выходного вала {angle}°."
"One degree of output angle is {length:g} mm of travel.": "Один градус угла выхода соответствует {length} мм хода."
"The raw peak to peak is {raw:g} {unit}. The figures leave out the record's white noise, {noise:g} {same} rms.": "Размах исходной записи — {raw} {unit}. Из показателей исключён её белый шум, СКЗ {noise} {same}."
"The stand drifts by {drift:g} {unit} a turn.": "Дрейф стенда за оборот — {drift} {unit}."
"slow noise, or a line too close to resolve, may be part of it; record more turns, two at least": "в значение может входить медленный шум или неразрешимая соседняя гармоника; запишите больше оборотов, не менее двух"
"the record is too noisy for a verdict so near the limit; record more turns or more points": "запись слишком зашумлена для решения так близко к допуску; запишите больше оборотов или точек"
"the verdict would change without the stand's drift; let the stand settle, or remove it with {detrend}": "без дрейфа стенда решение было бы другим; дайте стенду прогреться или исключите дрейф ключом {detrend}"
"what looks like noise outweighs the rest of the curve, and may be error; record two turns": "то, что похоже на шум, больше остальной кривой и может быть погрешностью; запишите два оборота"
"A lag of {lag:g} ms between the channels would explain {what}. Runs at two speeds would show it.": "Задержка между каналами в {lag} мс объяснила бы {what}. Её выявили бы прогоны на двух скоростях."
"One channel lags the other by {lag:g} ms. That was fitted from the speeds, and removed.": "Один канал отстаёт от другого на {lag} мс. Задержка найдена по скоростям и исключена."
"The stated lag of {lag:g} ms between the channels was removed.": "Заданная задержка между каналами ({lag} мс) исключена."
"a lag between the channels may be part of it; state it with {channel_lag}, or record runs at two speeds": "в значение может входить задержка между каналами; задайте её ({channel_lag}) или запишите проходы на двух скоростях"
"what looks like noise may be the drive's own roughness; state the stand's noise with {noise}, or record some readings at rest": "то, что похоже на шум, может быть неровностью хода самой передачи; задайте шум стенда ({noise}) или запишите несколько отсчётов в покое"
"{max_order} filters out a main line of the drive, and the verdict depends on that line; raise it": "{max_order} отсекает одну из основных гармоник передачи, а от неё зависит заключение; увеличьте значение"
"The curve's figures leave out what lies above order {order:g}, as stated.": "В показателях кривой, как задано, не учтены составляющие выше порядка {order}."
"orders above {order:g} were filtered out of the curve": "из кривой отфильтрованы порядки выше {order}"
"order {order:g} of the drive can hide between the record's {points:g} points a turn; record {needed} evenly spaced points a turn or more": "гармоника передачи порядка {order} может скрыться между точками записи ({points} на оборот); запишите не менее {needed} равномерных точек на оборот"
"The figures leave that out, and a verdict must hold with it and without it.": "В показатели это не входит, а заключение должно быть одинаковым с учётом этого и без него."
"it depends on a step at which something slipped; tighten the couplings, and measure again": "значение зависит от скачка, похожего на проскальзывание; затяните муфты и повторите измерение"
"wind-up under the logged torque may be part of it; measure again under a steady torque, or under none": "в значение может входить закручивание под записанным моментом; повторите измерение при постоянном моменте или без нагрузки"
"The error steps by {size:g} {unit} at output angle {angle:g}°, as if something slipped.": "При угле выхода {angle}° погрешность скачком меняется на {size} {unit}, как при проскальзывании."
"The logged torque varies with the error, so up to {size:g} {unit} of that may be wind-up.": "Записанный момент меняется вместе с погрешностью, поэтому до {size} {unit} в ней может быть закручиванием."
"a step where something slipped was removed": "исключён скачок от проскальзывания"
"the error keeps one value for {count} points, as if its sensor had stopped; measure again": "погрешность не меняется на протяжении {count} точек, как при остановке датчика; повторите измерение"
"the part of a turn that was recorded already has this much": "столько набирается уже на записанной части оборота"
"say by how much that channel is late, with {lag}.": "укажите, на сколько отстаёт этот канал: {lag}."
"a lag can be taken out only with a rising clock in seconds. Give {time}, or leave out {late}.": "задержку можно исключить только при возрастающем времени в секундах. Укажите {time} или уберите {late}."
the lost motion: мёртвый ход
the lag between the channels was removed: исключена задержка между каналами
Error over the travel: Погрешность на пройденном участке
"The loops reach ±{torque:g} N·m, only {share:g} % of rated torque.": "Петли достигают ±{torque} Н·м, лишь {share} % номинального момента."
it needs a loop to a tenth of the rated torque or more: нужна петля не менее чем до десятой части номинального момента
"it needs a loop to the rated torque, ±{torque:g} N·m": "нужна петля до номинального момента, ±{torque} Н·м"
"Warning: a file states the serial number {stated!s}, but this report is for {serial!s}.": "Внимание: в файле указан заводской номер {stated}, а протокол оформлен на {serial}."
"no reading lies in {length:.2g}° of the turn, from {start:.1f}°, where a fault of a tooth could hide; record that stretch, or give {ignore}": "на участке оборота длиной {length:.2g}°, начиная с {start:.1f}°, нет отсчётов, и там мог бы скрыться дефект зуба; запишите этот участок или укажите {ignore}"
"no real unit has the figure that was given; check it and its unit": "у реального изделия не бывает указанного значения; проверьте его и его единицу"
"it needs the torques that define it; give them in its limit, as between: [48 Nm, 100 %]": "нужны моменты, между которыми он задан; укажите их в допуске, например between: [48 Nm, 100 %]"
"the slope of the loop's mid-line from half its peak torque to the peak, both sides averaged": "наклон средней линии петли от половины наибольшего момента до наибольшего, средний по двум сторонам"
"over half of the twist is the fixture's; check {fixture} and its unit, or measure nearer to the drive": "больше половины закручивания приходится на оснастку; проверьте {fixture} и единицу или измеряйте ближе к передаче"
"the fixture's stiffness of {figure!s} was taken out": "исключена податливость оснастки жёсткостью {figure}"
"its limit has it from {low} to {high} N·m; check 'between' and the rated torque": "в допуске он задан от {low} до {high} Н·м; проверьте 'between' и номинальный момент"
"the torques that define it, under 'between' in its limit": "моменты, между которыми он задан, в ключе 'between' допуска"
"the angle between the loop's branches at zero torque": "угол между ветвями петли при нулевом моменте"
"the twist of the loop's mid-line between a small torque each way": "закручивание по средней линии петли между малыми моментами в обе стороны"
"the slope of the loop's mid-line from half the rated torque to the whole, both sides averaged": "наклон средней линии петли от половины номинального момента до номинального, средний по двум сторонам"
"the chord of the loop's mid-line over the maker's third range of torque": "хорда средней линии петли на третьем участке моментов, заданном изготовителем"
"the twist of the loop's mid-line between ± {torque}": "закручивание по средней линии петли между ± {torque}"
"{share:g} % of the rated torque": "{share:g} % номинального момента"
"the chord of the loop's mid-line from {low} to {high}, both sides averaged": "хорда средней линии петли от {low} до {high}, средняя по двум сторонам"
"the output's angle follows the load, though that shaft should be locked; name its column with {angle}, or leave it out with {ignore}": "угол выходного вала следует за нагрузкой, хотя вал должен быть заторможен; укажите его столбец через {angle} или исключите через {ignore}"
"the column of {option} never changes; check its sensor, or leave it out if that shaft is locked": "столбец {option} не меняется; проверьте датчик или не указывайте столбец, если вал заторможен"
"The twist is the output's angle less the input's over the ratio.": "Закручивание — угол выходного вала минус угол входного, делённый на передаточное отношение."
"The two encoders count opposite ways, so the twist is the output's angle plus the input's over the ratio.": "Датчики считают в разные стороны, поэтому закручивание — угол выходного вала плюс угол входного, делённый на передаточное отношение."
"the input's angle follows the load, though that shaft should be locked; name its column with {input_angle}, or leave it out with {ignore} if the angle is the twist itself": "угол входного вала следует за нагрузкой, хотя вал должен быть заторможен; укажите его столбец через {input_angle} или исключите через {ignore}, если угол и есть закручивание"
"the error's peak to peak over whole output turns, in the worse direction": "размах погрешности за целые обороты выходного вала, в худшем направлении"
"the mean of the positive errors plus the mean size of the negative ones": "среднее положительных погрешностей плюс средний модуль отрицательных"
"the error's root mean square about its mean": "среднее квадратическое отклонение погрешности от её среднего"
"the difference between the mean positive and negative errors, as a share of the larger": "разность средних положительной и отрицательной погрешностей в долях большей"
"the error's largest change from one point of the standard's grid to the next": "наибольшее изменение погрешности между соседними точками сетки стандарта"
"the error's mean change from one point of the standard's grid to the next": "среднее изменение погрешности между соседними точками сетки стандарта"
"the largest amplitude, zero to peak, of any line that has no limit of its own": "наибольшая амплитуда, от нуля до пика, среди гармоник без собственного допуска"
"the error's peak to peak over the angles recorded": "размах погрешности на записанных углах"
"the mean offset between the forward and the backward error curve": "среднее смещение между кривыми погрешности прямого и обратного хода"
"the amplitude of the line, zero to peak": "амплитуда гармоники, от нуля до пика"
"the free play of the output, with the input held": "свободный ход выходного вала при неподвижном входном"
"how far the axes depart from parallel, within their plane": "отклонение осей от параллельности в их плоскости"
"how far the axes depart from parallel, across their plane": "отклонение осей от параллельности поперёк их плоскости"
"the offset between the shafts' axes": "смещение осей валов"
"the times of the edges are too coarse for this limit; time them with a faster clock, or turn slower": "моменты фронтов записаны слишком грубо для этого допуска; возьмите более быстрый таймер или вращайте медленнее"
"no drive has so little, so each direction may have been set to its own zero; record both with one": "у передач не бывает столь малого значения: возможно, нуль ставили отдельно для каждого направления; запишите оба с одним нулём"
"the error is only noise, with no line of the drive in it; check the sensor and its column": "в погрешности только шум и нет ни одной гармоники передачи; проверьте датчик и столбец"
"from {angle:.0f}° the error is only noise for a while, as if its sensor had stopped; measure again": "с {angle:.0f}° в погрешности некоторое время только шум, как будто датчик остановился; измерьте снова"
"the mesh is missing, and the line at order {order:.5g} may be it; check the drive file, and which shaft the angle is of": "зубцовой гармоники нет, и ею может быть гармоника порядка {order:.5g}; проверьте файл передачи и то, угол какого вала записан"
"the line at order {order:.5g} may be this one; check the angle's scale and the drive's teeth": "гармоника порядка {order:.5g} может быть этой; проверьте масштаб угла и числа зубьев"
"The lengths in {label} were taken as arc on a diameter of {diameter:g} mm.": "Длины ({label}) приняты за дуги на диаметре {diameter:g} мм."
"the error jumps to exactly 0 again and again; record the whole turn from one zero": "погрешность раз за разом скачком становится ровно 0; запишите весь оборот от одного нуля"
"the column named as {input_angle} is headed as the output's; name it with {angle}, or mend its header": "столбец, указанный как {input_angle}, озаглавлен как угол выхода; укажите его через {angle} или исправьте заголовок"
"the calibration of {name!s} ran out on {until!s}, before the test of {day!s}; calibrate it and test again, or state the true date of the test": "срок калибровки {name} истёк {until}, до испытания {day}; откалибруйте прибор и повторите испытание или укажите верную дату испытания"
"{name!s} was calibrated on {first!s}, after the test of {day!s}; state the calibration that held then": "прибор {name} откалиброван {first}, после испытания {day}; укажите калибровку, действовавшую тогда"

"A ball reducer with a fixed periodic track.": Планетарный шариковый редуктор с неподвижной многопериодной дорожкой.
"A roller reducer with a fixed periodic track.": Планетарный роликовый редуктор с неподвижной многопериодной дорожкой.
balls: шарики
rollers: ролики
track: беговая дорожка
cage: сепаратор
cam: ведущий кулачок
cage and output shaft: сепаратор и выходной вал
track and balls: дорожка и шарики
track and rollers: дорожка и ролики
balls and eccentric: шарики и эксцентрик
rollers and eccentric: ролики и эксцентрик
eccentric relative to the cage: эксцентрик относительно сепаратора
form of its periods: форма периодов
track profile or size of the balls: профиль дорожки или размер шариков
track profile or size of the rollers: профиль дорожки или размер роликов
offset modulating its periods: смещение, модулирующее периоды
runout modulated by the cage: биение, модулированное сепаратором
contact modulated by the cage: зацепление, модулированное сепаратором
size: размер
track or shaft bearings: дорожка или опоры валов
offset in the housing: смещение в корпусе
runout on its shaft: биение на валу
throw: величина эксцентриситета
contact: контакт
at a point: точечный
along a line: линейный
largest lift angle: наибольший угол подъёма
largest body diameter: наибольший диаметр тела качения без подрезания
body gap: наименьший зазор между телами качения
eccentric diameter: диаметр эксцентрика
outer wall: внешний профиль
inner wall: внутренний профиль
centre path: осевая кривая
mean circle: средняя окружность
places of the bodies: положения тел качения
"Add amplitude_mm and body_diameter_mm for the track's profile.": Для профиля дорожки укажите amplitude_mm и body_diameter_mm.
"This curve has corners, so a body of any size undercuts the {wall}.": "Кривая имеет изломы, поэтому тело качения любого размера подрезает {wall}."
"Bodies over {size:g} mm undercut the {wall}, which then has corners.": "Тела качения диаметром свыше {size} мм подрезают {wall}: на нём появляются изломы."
"Neighbouring bodies come within {gap:g} mm, centre to centre, so a full set does not fit.": "Центры соседних тел качения сближаются до {gap} мм, поэтому полный комплект не помещается."

# The inspection of a track.
"Track of stage {n:g}": "Беговая дорожка ступени {n}"
Probe diameter: Диаметр щупа
Axis of the track: Ось дорожки
"x = {x:g} mm, y = {y:g} mm": "x = {x} мм, y = {y} мм"
First crest: Первая вершина
Errors of the track: Погрешности дорожки
Largest profile deviation: Наибольшее отклонение профиля
Range of the profile deviation: Размах отклонения профиля
Mean absolute deviation: Среднее абсолютное отклонение профиля
Mean deviation (size): Среднее отклонение (размер)
Axis offset: Смещение оси
Mean absolute flank deviation: Отклонение профилей полупериодов
Largest pitch error: Наибольшая погрешность углового шага
Total accumulated pitch error: Накопленная погрешность шага, размах
Flanks: Полупериоды
Flank: Полупериод
Period: Период
falling: нисходящий
rising: восходящий
falling flanks: нисходящие ветви
rising flanks: восходящие ветви
"Angle, °": Угол, °
Deviation: Отклонение
Pitch error: Погрешность шага
"Accumulated, arcmin": Накопленная, угл. мин
Profile spectrum: Спектр профиля
Pitch spectrum: Спектр шага
Strongest harmonics of the profile deviation: Наибольшие гармоники отклонения профиля
Harmonics of the accumulated pitch error: Гармоники накопленной погрешности шага
The wall as measured: Действительный профиль
nominal wall: номинальный профиль
"deviation × {gain:g}": "отклонение × {gain}"
Profile deviation: Отклонение профиля
Spectrum of the profile deviation: Спектр отклонения профиля
"Deviations are normal to the wall, about its own axis. A positive one is material removed.": Отклонения взяты по нормали к профилю, относительно его собственной оси. Положительное означает недостаток материала.
"The axis offset is from the origin of the scan. The norm sets no limits for these figures.": Смещение оси отсчитано от начала координат измерения. Допусков на эти показатели нормы не устанавливают.

# The error model.
track wheel: колесо с беговой дорожкой
mean radius: средний радиус
offset on its wheel: радиальное смещение на колесе
body on cage: сателлит с сепаратором
body on eccentric: сателлит с ведущей дорожкой
body on track: сателлит с неподвижной дорожкой
"The bodies undercut the track.": Тела качения подрезают дорожку.
"On its corners the stress is higher than this model gives.": На её изломах напряжение выше, чем даёт эта модель.

# Machining a track.
"Machining error of a track, and its spectrum": Погрешность обработки беговой дорожки и её спектр
"Kapitonov and Pashkevich, Calculation and standardisation of the accuracy of mechanical transmissions (2026)": Капитонов, Пашкевич. Расчёт и нормирование точности механических передач (2026)
Track periods: Число периодов дорожки
Track diameter: Средний диаметр дорожки
Amplitude of the track: Амплитуда дорожки
Form of the blank's locating surface: Погрешность формы базовой поверхности заготовки
"Locating, clamping and fixture, µm": Погрешность установки заготовки, мкм
Setting of the machine: Погрешность настройки станка
"Deflection of machine, tool and blank, µm": Упругие деформации станка, инструмента и заготовки, мкм
Wear of the cutter: Износ инструмента
Play in machine and fixture: Люфты станка и приспособления
Positioning of the machine: Погрешность позиционирования станка
Squareness of the blank's face: Отклонение от перпендикулярности торца
Unequal height of the fixture's supports: Разновысотность опор приспособления
Parallelism of the table to the feed: Отклонение от параллельности стола направлению подачи
Squareness of the spindle to the feed: Отклонение от перпендикулярности шпинделя направлению подачи
Length over which the tilt is taken: База отсчёта поворота
Thickness of the blank: Толщина заготовки
Total machining error: Суммарная погрешность обработки
without tilt: без поворота
with tilt: с поворотом
Tilt of the blank: Угол поворота заготовки
tangential error: тангенциальная погрешность
radial error: радиальная погрешность
their sum: их сумма
Range of the tangential error along the normal: Размах тангенциальной погрешности по нормали
Range of the whole error along the normal: Размах суммарной погрешности по нормали
Strongest orders: Порядки наибольших гармоник
Their amplitudes: Их амплитуды
Machining error along the normal: Погрешность обработки по нормали
"Polar angle, degrees": Полярный угол, град
body: тело качения
each body: каждое тело качения
each slot: каждый паз
"Without amplitude_mm, an offset gives only its main line, so the error is understated.": "Без amplitude_mm смещение даёт только основную гармонику, поэтому погрешность занижена."
"This is the book's model, which follows one body. With all the bodies, an offset in the housing shows at the order of the stage's input, which has a smaller allowance, so a yield may be far too high.": "Это модель из книги, которая следит за одним телом качения. С учётом всех тел смещение в корпусе проявляется на гармонике входного вала ступени, где допуск меньше, поэтому выход годных может быть сильно завышен."
"track and {bodies}": "дорожка и {bodies}"
"track profile or size of the {bodies}": "профиль дорожки или размер ({bodies})"
"{bodies} and eccentric": "{bodies} и эксцентрик"

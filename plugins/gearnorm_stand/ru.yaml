Kapitonov and Pashkevich, Calculation and standardisation of the accuracy of mechanical transmissions (2026), {place!s}: Капитонов, Пашкевич. Расчет и нормирование точности механических передач (2026), {place}

Efficiency of a drive from its motor's slip: КПД передачи по скольжению электродвигателя
Time of one output turn, s: Время оборота ведомого вала, с
Output torque, N·m: Момент на выходном валу, Н·м
Ratio of the drive, without its sign: Передаточное отношение, без знака
Rated power of the motor, W: Номинальная мощность двигателя, Вт
Synchronous speed of the motor, rpm: Синхронная частота вращения двигателя, об/мин
Rated speed of the motor, rpm: Номинальная частота вращения двигателя, об/мин
Breakdown torque ÷ rated torque: Кратность критического момента
Stator resistance ÷ rotor resistance: Отношение сопротивлений статора и ротора
Critical slip: Критическое скольжение
Friction torque of the motor, N·m: Момент потерь в двигателе, Н·м
Efficiency: КПД
Its change with 0.1 % of supply frequency: Его изменение на 0,1 % частоты питания
Motor speed, rpm: Частота вращения двигателя, об/мин
Slip: Скольжение
Motor torque, N·m: Момент двигателя, Н·м
Rated torque of the motor, N·m: Номинальный момент двигателя, Н·м
Critical slip used: Принятое критическое скольжение
"The slip is small: 0.1 % of supply frequency moves the efficiency by over 5 % of itself.":
  "Скольжение мало: 0,1 % частоты питания изменяет КПД более чем на 5 % его значения."

Setting of a geared motor that brakes a test stand: Настройка нагружающего мотор-редуктора стенда
Efficiency of the drive: КПД испытуемой передачи
Stiffness of the motor, N·m per rpm of slip: Жёсткость характеристики двигателя, Н·м на об/мин
Ratio of the brake's gearbox: Передаточное отношение мотор-редуктора
Efficiency of the brake's gearbox: КПД редуцирующего механизма мотор-редуктора
Stiffness of the brake motor, N·m per rpm of slip: Жёсткость характеристики нагружателя, Н·м на об/мин
Pole pairs of the brake motor: Число пар полюсов нагружателя
Efficiency of each motor with its inverter: КПД каждого двигателя с преобразователем частоты
Synchronous speed to set, rpm: Задаваемая синхронная частота вращения, об/мин
Frequency to set, Hz: Задаваемая частота, Гц
Speed of the brake motor, rpm: Частота вращения нагружателя, об/мин
Torque of the brake motor, N·m: Момент на валу нагружателя, Н·м
Power drawn, W: Потребляемая мощность, Вт
Power returned, W: Возвращаемая мощность, Вт

One stage's error out of a two-stage test: Погрешность одной ступени по испытанию двухступенчатого редуктора
Kinematic error of both stages, arcmin: Кинематическая погрешность двух ступеней, угл. мин
Ratio of the last stage, without its sign: Передаточное отношение последней ступени, без знака
First stage's own error ÷ last stage's: Отношение собственных погрешностей первой и последней ступеней
Dynamic factor: Динамический коэффициент
Stand's own error, arcmin: Погрешность стенда, угл. мин
Stand's own error as arc, mm: Погрешность стенда по дуге, мм
Estimated error of the last stage, arcmin: Оценка погрешности последней ступени, угл. мин
The same if the errors cancel, arcmin: То же при взаимной компенсации погрешностей, угл. мин
First stage's part of the reading, arcmin: Вклад первой ступени, угл. мин
Stand's part of the reading, arcmin: Вклад стенда, угл. мин
Peak-to-peak errors do not simply subtract. Do not accept a stage on this estimate.:
  Размахи погрешностей нельзя просто вычитать. Не принимайте ступень по этой оценке.

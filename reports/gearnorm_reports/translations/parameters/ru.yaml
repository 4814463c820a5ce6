# The keys of the built-in types and their choices, as a report or a sheet lists them.
Body diameter: Диаметр тела качения
Discs: Число дисков
Helix: Угол наклона зубьев
Internal: Внутреннее зацепление
Max wheel diameter: Наибольший диаметр колеса
Min wheel diameter: Наименьший диаметр колеса
Output ring teeth: Число зубьев выходного колеса
Pin circle diameter: Диаметр окружности цевок
Pin diameter: Диаметр цевки
Pinion shift: Коэффициент смещения шестерни
Pinion teeth: Число зубьев шестерни
Planet teeth: Число зубьев сателлита
Pressure angle: Угол профиля
Satellite diameter: Диаметр сателлита
Satellite teeth: Число зубьев сателлита
Second module: Модуль второго зацепления
Second planet teeth: Число зубьев второго венца сателлита
Shortening: Коэффициент укорочения
Starts: Число заходов
Sun planet teeth: Число зубьев венца, сцеплённого с солнечным колесом
Track curve: Кривая дорожки
Track form: Форма дорожки
Waves: Число волн
Wheel shift: Коэффициент смещения колеса
Wheel teeth: Число зубьев колеса
archimedes_spiral: спираль Архимеда
circular_spline: жёсткое колесо
closed: замкнутая
cycloid: циклоида
offset_circle: смещённая окружность
open: открытая
sinusoid: синусоида
Output pins: Выходные пальцы
Output pin circle diameter: Диаметр окружности выходных пальцев
Cranks: Кривошипы

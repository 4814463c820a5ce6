"A lobed disc on an eccentric, rolling inside a ring of pins.": Планетарно-кривошипная передача с цевочным зацеплением.
"A sun turns planets on cranks, which roll discs in a ring of pins (the RV reducer).": Двухступенчатая планетарно-кривошипная передача с цевочным зацеплением (RV).
"A rim of pins on an eccentric, between a fixed lobed ring and a lobed sun, which is the output.": Передача со смешанным цевочным зацеплением и сателлитом в виде цевочного обода.
"A lobed satellite on an inclined crank, wobbling around a fixed ring of pins.": Прецессионная цевочная передача с наклонной осью кривошипа.
disc: звёздочка
second disc: вторая звёздочка
disc and output shaft: звёздочка и выходной вал
pins: цевки
lobes: зубья звёздочки
pins and lobes: цевки и зубья звёздочки
pin ring: цевочное колесо
pin rim: цевочный обод
pin circle: окружность центров цевок
places of the pins: положения цевок
crank: кривошип
inclined crank: наклонный кривошип
cranks and planets: кривошипы и сателлиты
carrier and output flange: водило и выходной фланец
sun and planet teeth: зубья солнечного колеса и сателлитов
sun and output shaft: солнечное колесо и выходной вал
sun teeth: зубья солнечного колеса
ring teeth: зубья эпициклического колеса
satellite: сателлит
satellite and output shaft: сателлит и выходной вал
angular coupling: угловая муфта
"{member} relative to the crank": "{member} относительно кривошипа"
position or size: положение или размер
lobe profile or pin size: профиль зубьев или размер цевок
mesh modulated by the output: зубцовая частота, модулированная выходным звеном
runout modulated by the output: биение, модулированное выходным звеном
runout modulating the contact: биение, модулирующее зацепление
"uneven turning, twice in each precession": неравномерность вращения, дважды за оборот прецессии
twin discs possible: возможны две оппозитные звёздочки
pin gap: зазор между цевками
shortening coefficient: коэффициент укорочения
largest pin diameter: наибольший диаметр цевки без подрезания
disc root diameter: диаметр впадин звёздочки
"Add eccentricity_mm and pin_diameter_mm for the disc's profile.": Для профиля звёздочки укажите eccentricity_mm и pin_diameter_mm.
"Pins over {size:g} mm undercut the disc, which then has corners and loses contact there.": "Цевки диаметром свыше {size} мм подрезают звёздочку: на профиле появляются изломы, где контакт теряется."
pin on lobe: цевка со звёздочкой
pin: цевка
each pin: каждая цевка
radial position: радиальное положение
pin on the second disc: цевка на втором диске
output pin: выходной палец
output pin in the second disc: выходной палец во втором диске
"planet {number} on the sun": "сателлит {number} и солнечное колесо"
"Without module_mm, the mesh of the sun and the planets counts as perfect.": "Без module_mm зацепление солнечного колеса с сателлитами считается точным."
"Without output_pins, the coupling that takes off the disc's turning counts as perfect.": "Без output_pins механизм съёма вращения с диска считается точным."

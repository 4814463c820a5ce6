"Sun, planets and ring (2K-H). One member is fixed, one is the output and the third is the input.": Планетарная передача 2K-H с любым неподвижным звеном.
"A 2K-H gear with stepped planets: one row meshes with the sun, the second with the ring.": Передача 2K-H с двухвенцовыми сателлитами.
"The eccentric 2K-H gear: a planet on an eccentric meshes with a fixed ring and an output ring.": Эксцентриковая передача 2K-H с двумя внутренними зацеплениями.
"The 3K gear: a sun drives planets that mesh with a fixed ring and an output ring.": Передача 3K с солнечным, неподвижным и тихоходным колёсами.
"The K-H-V gear: a planet on an eccentric rolls in a ring, and a coupling takes off its turning.": Передача K-H-V с механизмом снятия движения с сателлита.
planets: сателлиты
output ring: тихоходное колесо
sun and ring mesh: зацепления солнечного и эпициклического колёс
sun and output ring mesh: зацепления солнечного и тихоходного колёс
ring and output ring mesh: зацепления эпициклического и тихоходного колёс
"ovality, or a damaged tooth": овальность или повреждённый зуб
planet circle diameter: диаметр окружности осей сателлитов
coaxiality condition: условие соосности
assembly condition: условие сборки
neighbour gap: зазор по условию соседства
met: выполнено
not met: не выполнено
met by profile shift: выполнено за счёт смещения
in phase: синфазное
counter-phased: противофазное
sequential: последовательное
"Identical planets cannot be spaced evenly, so the rows of each must be timed for its own place.": "Одинаковые сателлиты нельзя расставить равномерно: венцы каждого нужно ориентировать по его месту."

sun mesh: зацепление солнечного колеса
passing a fault of the sun: прохождение дефекта солнечного колеса
sun diameter: делительный диаметр солнечного колеса
sun working angle: угол зацепления солнечного колеса
sun contact ratio: коэффициент перекрытия солнечного колеса
sun mesh shift: суммарное смещение в зацеплении солнечного колеса
sun mesh phasing: фазирование зацеплений солнечного колеса
sun phase step: сдвиг фаз зацеплений солнечного колеса
sun first uncancelled harmonic: первая некомпенсируемая гармоника солнечного колеса

ring mesh: зацепление эпициклического колеса
passing a fault of the ring: прохождение дефекта эпициклического колеса
ring diameter: делительный диаметр эпициклического колеса
ring working angle: угол зацепления эпициклического колеса
ring contact ratio: коэффициент перекрытия эпициклического колеса
ring mesh shift: суммарное смещение в зацеплении эпициклического колеса
ring mesh phasing: фазирование зацеплений эпициклического колеса
ring phase step: сдвиг фаз зацеплений эпициклического колеса
ring first uncancelled harmonic: первая некомпенсируемая гармоника эпициклического колеса
ring upper sideband order: верхняя боковая гармоника эпициклического колеса
ring lower sideband order: нижняя боковая гармоника эпициклического колеса

output ring mesh: зацепление тихоходного колеса
passing a fault of the output ring: прохождение дефекта тихоходного колеса
output ring diameter: делительный диаметр тихоходного колеса
output ring working angle: угол зацепления тихоходного колеса
output ring contact ratio: коэффициент перекрытия тихоходного колеса
output ring mesh shift: суммарное смещение в зацеплении тихоходного колеса
output ring mesh phasing: фазирование зацеплений тихоходного колеса
output ring phase step: сдвиг фаз зацеплений тихоходного колеса
output ring first uncancelled harmonic: первая некомпенсируемая гармоника тихоходного колеса
output ring upper sideband order: верхняя боковая гармоника тихоходного колеса
output ring lower sideband order: нижняя боковая гармоника тихоходного колеса

# The error model.
position along its circle: окружное смещение оси
tooth thickness: толщина зуба
planet on ring: сателлит с эпициклическим колесом
planet on sun: сателлит с солнечным колесом
planet on output ring: сателлит и выходное коронное колесо
"planet {number} on the {wheel}": "сателлит {number} и {wheel}"
"The load factor K needs a load, and the stage's face_width_mm.": "Для коэффициента неравномерности K нужны нагрузка и face_width_mm ступени."
"passing a fault of the {wheel}": "прохождение дефекта ({wheel})"

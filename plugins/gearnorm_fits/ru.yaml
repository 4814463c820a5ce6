DIN 3967: DIN 3967
ISO 286-1: ISO 286-1
"DIN 3967:1978, tooth thickness allowances": "DIN 3967:1978, отклонения толщины зуба"
"The texts of DIN 3967 and ISO 286-1 were not available. Their tables are from two public transcriptions each, which agree in every cell. Contracts need the standards themselves.": "Тексты DIN 3967 и ISO 286-1 были недоступны. Каждая таблица взята из двух открытых копий, совпадающих во всех ячейках. Для договоров нужны сами стандарты."
A centre-distance field js is exactly half its standard tolerance either way.: Поле js межосевого расстояния равно точно половине допуска в каждую сторону.
"Backlash follows from the geometry, with no allowance for temperature, skewed axes, tooth deviations or load.": "Боковой зазор выведен из геометрии, без поправок на температуру, перекос осей, погрешности зубьев и нагрузку."
"The backlash that is judged is the shortest gap between the flanks, or the angle that the wheel turns through it.": "Оценивается наименьшее расстояние между боковыми поверхностями или соответствующий ему угол поворота колеса."
Upper allowance: Верхнее отклонение
Tolerance: Допуск
Upper allowance of tooth thickness: Верхнее отклонение толщины зуба
Lower allowance of tooth thickness: Нижнее отклонение толщины зуба
Tolerance of tooth thickness: Допуск на толщину зуба
Tooth thickness: Отклонение толщины зуба
Diameter up to: Диаметр до
Centre distance up to: Межосевое расстояние до
Allowance of centre distance: Отклонение межосевого расстояния
± µm: ± мкм
"{field!s} at {distance:g} mm": "{field} при {distance} мм"
Circumferential backlash: Окружной боковой зазор
Normal backlash: Нормальный боковой зазор
"Backlash as the wheel's angle": Боковой зазор как угол поворота колеса
"with these fits the least backlash is not over zero, so the pair may jam": "при этих посадках наименьший боковой зазор не больше нуля, и передачу может заклинить"

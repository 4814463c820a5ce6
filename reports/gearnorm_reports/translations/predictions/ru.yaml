# The pages of simulate, predict and allocate. The terms are those of Kapitonov and Pashkevich.

# Parts and errors that several error models use, and any plugin may
input shaft: ведущий вал
output shaft: ведомый вал
mesh: зацепление
accumulated pitch error: накопленная погрешность шага
base-pitch error: погрешность шага зацепления
elastic deflection: упругие деформации
profile error: погрешность профиля
tilt: поворот оси

# One assembly
Simulated assembly: Моделирование сборки
Simulated error curve: Расчётная кинематическая погрешность
Output turns: Оборотов выходного вала
Points a turn: Точек на оборот
Errors: Погрешности
Part errors: Погрешности деталей
Key: Ключ
"Phase, degrees": Фаза, град
Strongest lines: Наибольшие гармоники
"These figures are simulated, not measured": Эти значения получены моделированием, а не измерены
They hold only the errors that the drive file gives: Учтены только погрешности, заданные в файле передачи
"Stage {n:g} has no errors, so its parts count as perfect": "Для ступени {n} погрешности не заданы, её детали считаются точными"
"The curve repeats only after {n:g} turns": "Кривая повторяется только через {n} об"
"Over them, F is at most {n:g} {unit}": "За это время F не превысит {n} {unit}"

# Under load
Under load: Под нагрузкой
Wind-up: Закручивание
Wind-up at the output: Упругое закручивание на выходе
Contacts: Контакты
Bending: Изгиб
Torsion: Кручение
Total: Всего
Most heavily loaded contacts: Наиболее нагруженные контакты
Place of contact: Место контакта
MPa: МПа
Stress: Напряжение
Approach: Сближение
Shafts: Валы
Twist: Угол закручивания
Bending stress: Напряжение изгиба
Deflection: Прогиб
"The mesh of stage {n:g} counts as rigid": "Зацепление ступени {n} считается жёстким"
"Its deflection needs {keys!s}": "Для расчёта деформаций задайте {keys}"
Its deflection needs an error model for its type: Для расчёта деформаций нужна модель погрешностей этого типа
Its deflection needs a model of this type under load: Для расчёта деформаций нужна модель этого типа под нагрузкой

# Motion
Motion: Движение
Motion of the output shaft: Движение выходного вала
Speed ripple: Колебание частоты вращения
peak to peak: размах
Largest acceleration: Наибольшее угловое ускорение
rad/s²: рад/с²
Dynamic torque: Динамический момент
Natural frequency: Собственная частота
Efficiency without error: КПД без погрешности
Mean efficiency: Средний КПД
Efficiency lost to the error: Потеря КПД из-за погрешности
Least efficiency: Наименьший КПД
Greatest efficiency: Наибольший КПД
"The curve is that of slow motion: inertia is not in it.": "Кривая дана для медленного вращения: инерция в ней не учтена."
"The dynamic torque and the efficiency need the inertia on the output shaft ({output_inertia}).": "Для динамического момента и КПД задайте момент инерции на выходном валу ({output_inertia})."
"The dynamic torque exceeds the load, so the flanks part and rattle": Динамический момент больше нагрузки, поэтому профили размыкаются с ударами
The motion is only an estimate: Движение рассчитано лишь приближённо
"The efficiency needs that of every stage, or its friction, under mechanics.": Для расчёта КПД задайте в mechanics КПД или коэффициент трения каждой ступени.

# Prediction
Predicted accuracy: Прогноз точности
Assemblies: Сборки
"{n:g}, seed {seed:g}": "{n}, начальное число генератора {seed}"
"{p:g} %, from {a:g} % to {b:g} % at {c:g} % confidence": "{p} %, от {a} до {b} % при доверительной вероятности {c} %"
Root-sum-square: Квадратичное суммирование
"grade {n:g}": "степень {n}"
coarser: грубее
Median: Медиана
Largest: Наибольшее
Local: Местная
99.73 % are under: Граница для 99,73 %
Lines that no tolerance feeds are left out.: Гармоники, на которые допуски не влияют, опущены.
Spread of grades: Распределение степеней точности
Share of assemblies: Доля сборок
Share of the limit: Доля допуска
Share: Вклад
Shares: Вклады
Each tolerance's share of each indicator: Вклад каждого допуска в каждый показатель
What 99.73 % of assemblies use of each limit: Использование допусков у 99,73 % сборок
Part tolerances: Допуски деталей
Lower limit: Нижнее отклонение
Upper limit: Верхнее отклонение
Distribution: Распределение
normal: нормальное
uniform: равномерное
rayleigh: Рэлея
"Stage {n:g} has no tolerances, so its parts count as perfect": "Для ступени {n} допуски не заданы, её детали считаются точными"
"The errors of one assembly, which the drive file also gives, play no part here.": Погрешности отдельной сборки, также заданные в файле передачи, здесь не учитываются.

# Allocation
The widest tolerances that reach the yield: Наибольшие допуски, обеспечивающие выход годных
The cheapest tolerances that reach the yield: Наиболее дешёвые допуски, обеспечивающие выход годных
The yield is out of reach: Выход годных недостижим
Yield required: Требуемый выход годных
"No tolerance feeds order {order:g}, so the yield says nothing of its limit.": "Ни один допуск не влияет на гармонику {order}, поэтому выход годных ничего не говорит о её пределе."
Yield by the first model: Выход годных по первой модели
Yield by the second model: Выход годных по второй модели
"An assembly passes only if it does so by both models, and every figure is the worse of the two.": Сборка считается годной, только если она годна по обеим моделям; каждое значение — худшее из двух.
The tightest tolerances allowed: Наименьшие разрешённые допуски
Blockers: Препятствия
What blocks it: Что этому мешает
Size before: Было
Held: Ограничение
at its least: наименьший достижимый
at its most: наибольший разрешённый
kept as given: не изменяется
even at zero: даже при нуле
no effect on a limit: не влияет на нормы
set by the load: задано нагрузкой
The run is too short to tell whether these tolerances reach it: Сборок слишком мало, чтобы подтвердить его при этих допусках
"Raise {assemblies}": "Увеличьте {assemblies}"
"In stage {n:g}, {key!s} grew from {before:g} to {after:g}. Check that the parts still fit and turn.": "В ступени {n} допуск {key} вырос с {before} до {after}. Проверьте собираемость и отсутствие заклинивания."
"These are finer than IT5, and costly to make: {keys!s}.": "Эти допуски точнее IT5 и дороги в изготовлении: {keys}."
"Strength and the fits of bearings are not checked. Give 'most' where they bound a size.": "Прочность и посадки подшипников не проверяются. Задайте most там, где они ограничивают допуск."
set by the design: задано конструкцией

# Contacts
contacts: контакты
taking the load in turn: поочерёдное вступление в работу
flank: боковая сторона
lagging flank: сторона отставания
leading flank: сторона опережения
F on the other flank: F по другой стороне
Least backlash: Наименьший боковой зазор
Least allowed: Нижний предел
99.73 % are over: Нижняя граница для 99,73 %
Number: Номер
"{name}, no. {number}": "{name} № {number}"
Skeleton of the hysteresis loop: Средняя линия петли гистерезиса
"Force on each contact of stage {stage}, at {torque} N·m": "Силы в контактах ступени {stage} при {torque} Н·м"
The drive does not assemble: Передача не собирается
The parts fit together: Собираемость
"Stage {stage} jams at an output angle of {angle_deg:.2f}°, at this contact: {contact}. It needs {clearance_um} µm more clearance.": "Ступень {stage} заклинивает при угле выходного вала {angle_deg}° в контакте: {contact}. Зазор нужно увеличить на {clearance_um} мкм."
"One figure of {key!s} holds for all those parts alike. A list gives each its own.": "Одно значение {key} относится ко всем таким деталям. Список задаёт каждой своё."
"Backlash and lost motion need a clearance under mechanics, which is not stated for stage {numbers}.": "Для бокового зазора и мёртвого хода задайте зазор в mechanics; он не задан для ступени {numbers}."
"Stage {index} states no clearance, so an assembly gets the least with which it turns.": "Для ступени {index} зазор не задан, поэтому сборка получает наименьший, при котором она вращается."
"Lost motion and stiffness need rated_torque_nm or a load, and the sizes of every stage's contacts.": "Для мёртвого хода и жёсткости нужны rated_torque_nm или нагрузка, а также размеры контактов всех ступеней."
"The stiffness leaves out bearings and housings, so a real drive is softer.": "Жёсткость дана без подшипников и корпуса, поэтому реальная передача податливее."
"Where contacts change, the worst case, the root-sum-square and the shares are only estimates.": "Там, где контакты сменяются, худший случай, квадратичная сумма и вклады являются лишь оценками."
"An assembly whose parts do not fit fails. The indicators count only those that do fit.": "Несобираемая передача считается негодной. Показатели даны только для собираемых."
Not covered by the yield: Не учтено в выходе годных
"The limit on {id!s} is not in the yield, because {why}.": "Допуск на {id} не учтён в выходе годных, так как {why}."
the model does not predict it: модель его не предсказывает
under load it depends on friction: под нагрузкой он зависит от трения
a stage states no clearance: для одной из ступеней не задан зазор
it needs the rated torque and the sizes of the contacts: нужны номинальный момент и размеры контактов
the standard gives no figure for it: стандарт не даёт для него значения
"The model overstates stiffness, so an assembly that passes may still be too soft.": "Модель завышает жёсткость, поэтому годная по расчёту сборка может оказаться слишком податливой."
"The model leaves out much of the error of stage {numbers}, so an assembly that passes may still fail.": "Модель не учитывает значительную часть погрешности ступени {numbers}, поэтому годная по расчёту сборка может оказаться негодной."
"{title} misses its limit even with every size at its middle. Change the clearance or the design.": "{title}: норма не выполняется, даже когда все размеры в середине допуска. Измените зазор или конструкцию."

"A pinion driving a wheel, on parallel axes.": Цилиндрическая передача с ведущей шестернёй.
pitch circles: начальные окружности
pinion diameter: делительный диаметр шестерни
pinion base diameter: основной диаметр шестерни
pinion tip diameter: диаметр вершин шестерни
pinion root diameter: диаметр впадин шестерни
pinion tip thickness: толщина вершины зуба шестерни
pinion undercut: подрезание зубьев шестерни
wheel diameter: делительный диаметр колеса
wheel base diameter: основной диаметр колеса
wheel tip diameter: диаметр вершин колеса
wheel root diameter: диаметр впадин колеса
wheel tip thickness: толщина вершины зуба колеса
wheel undercut: подрезание зубьев колеса
centre distance: межосевое расстояние
working angle: угол зацепления
overlap ratio: коэффициент осевого перекрытия
hunting pinion turns: цикл зацепления, оборотов шестерни
hunting wheel turns: цикл зацепления, оборотов колеса
"Add face_width_mm for the overlap ratio.": Для коэффициента осевого перекрытия укажите face_width_mm.
"The contact ratio is under 1, so one pair of teeth leaves before the next one meets.": "Коэффициент перекрытия меньше 1: пара зубьев выходит из зацепления раньше, чем входит следующая."
pinion on wheel: шестерня с колесом
"The stage is taken as one pair of teeth in the plane of its wheel. Its driving member is the pinion.": "Ступень рассматривается как одна пара зубьев в плоскости колеса. Её ведущее звено названо шестернёй."

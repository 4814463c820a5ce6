"A bevel pinion driving a wheel, on axes that meet.": Коническая передача с пересекающимися осями.
shaft angle: межосевой угол
pinion cone angle: угол делительного конуса шестерни
wheel cone angle: угол делительного конуса колеса
outer cone distance: внешнее конусное расстояние
"A toothed belt from a driving pulley to a driven one.": Зубчато-ремённая передача с двумя шкивами.
driving pulley: ведущий шкив
driven pulley: ведомый шкив
belt: ремень
uneven pitch or cord height: неравномерность шага или положения корда
a flaw that passes both pulleys: дефект, проходящий по обоим шкивам
driving teeth: число зубьев ведущего звена
driven teeth: число зубьев ведомого звена
belt teeth: число зубьев ремня
pitch: шаг
driving pulley diameter: делительный диаметр ведущего шкива
driven pulley diameter: делительный диаметр ведомого шкива
belt length: длина ремня
teeth in mesh: число зубьев в зацеплении
"A pinion driving a rack. The output is a travel, and its errors are lengths.": Реечная передача. На выходе — перемещение, погрешности линейные.

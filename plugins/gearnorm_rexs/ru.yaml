Input shaft: Входной вал
Output shaft: Выходной вал
"Gear {gear} of {count} is engaged.": "Включена передача {gear} из {count}."
"Held, as asked: {part!s}.": "Закреплено по указанию: {part!s}."
"The input was taken to be {shaft!s}, since the model gives its speed. If it is the output, give {input}.": "За вход принят {shaft!s}, так как в модели задана его скорость. Если это выход, укажите {input}."
"Left out, since it carries no power from the input to the output: {stage!s}.": "Ступень не включена, так как не передаёт мощность от входа к выходу: {stage!s}."
"The model has no helix angle for {stage!s}; it was taken as 0.": "В модели нет угла наклона зубьев для {stage!s}; он принят равным 0."
"Written as generic, with its ratio, teeth and size, since {what}: {stage!s}.": "Ступень записана как generic, с передаточным отношением, числом зубьев и размером, так как {what}: {stage!s}."
its ring drives: ведущим является колесо с внутренними зубьями
its axes are offset: её оси смещены
"The model leaves the profile shifts open; none were written: {stage!s}.": "Модель не определяет коэффициенты смещения; они не записаны: {stage!s}."
"Its gears are helical, so the module and the pressure angle are the transverse ones: {stage!s}.": "Колёса косозубые, поэтому модуль и угол профиля даны в торцовом сечении: {stage!s}."
"The teeth of {stage!s} fit only with a profile shift of {shift:.2f}, which the model leaves open. Check them.": "Числа зубьев в {stage!s} согласуются только при смещении {shift}, которое модель не задаёт. Проверьте их."
"--input": вход

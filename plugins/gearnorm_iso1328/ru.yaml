"ISO 1328-1:1995, single-flank test of a pair": "ISO 1328-1:1995, однопрофильный контроль пары"
"ISO 1328-1:2013, single-flank test of a pair": "ISO 1328-1:2013, однопрофильный контроль пары"
"ISO 1328-2:1997, radial composite tolerances of cylindrical gears": "ISO 1328-2:1997, допуски двухпрофильного контроля цилиндрических колёс"
"The text of ISO 1328-2 was not available. Its coefficients are recalled, and reproduce KISSsoft's reports only beyond its own range. Sizes are taken at the means of their ranges. Contracts need the standard itself.": "Текст ISO 1328-2 был недоступен. Коэффициенты приведены по памяти и сверены с отчётами KISSsoft только за пределами области стандарта. Размеры приняты средними в своих интервалах. Для договоров нужен сам стандарт."
"The standard's own text was not available. The single-flank formulas are from a public script, and agree with KISSsoft's reports for contact ratios under 4. Contracts need the standard itself.": "Текст стандарта был недоступен. Формулы однопрофильного контроля взяты из открытой программы и совпадают с отчётами KISSsoft при коэффициенте перекрытия менее 4. Для договоров нужен сам стандарт."
"The standard's own text was not available. The single-flank formulas are from one public transcription, and no printed value was found to check them against. Contracts need the standard itself.": "Текст стандарта был недоступен. Формулы однопрофильного контроля взяты из одной открытой копии; опубликованных значений для проверки не найдено. Для договоров нужен сам стандарт."
"A pair's limits are the sums of its two wheels'. That is derived here, since the standard covers single wheels only.": "Допуски пары равны суммам допусков двух колёс. Это выведено здесь: стандарт распространяется только на отдельные колёса."
"The long wave is the moving mean over one pitch, and the short wave is the curve less the long wave.": "Длинноволновая составляющая — скользящее среднее за один шаг, коротковолновая — кривая за её вычетом."
The tooth-to-tooth value is the largest range of the unfiltered curve within any one pitch.: Погрешность на одном зубе — наибольший размах нефильтрованной кривой в пределах любого шага.
The tooth-to-tooth value is the largest range of the short wave within any one pitch.: Погрешность на одном зубе — наибольший размах коротковолновой составляющей в пределах любого шага.
Total radial composite: Колебание измерительного межосевого расстояния за оборот
Tooth-to-tooth radial composite: Колебание измерительного межосевого расстояния на одном зубе
Total single-flank composite: Полная однопрофильная погрешность
Tooth-to-tooth single-flank composite: Однопрофильная погрешность на одном зубе
Least tooth-to-tooth composite: Наименьшая погрешность на одном зубе
"the design value is not given, and may be over zero": "расчётное значение не задано и может быть больше нуля"
"The total contact ratio is {ratio:g}.": "Суммарный коэффициент перекрытия равен {ratio}."
"No design value is given, so it is taken as zero.": "Расчётное значение не задано и принято равным нулю."
"That can pass a pair, and cannot fail one.": "Этого достаточно, чтобы принять пару, но не чтобы её забраковать."
"Every tooth has met all its mates only after {turns:g} output turns.": "Все сочетания зубьев проходят зацепление лишь за полный цикл; оборотов выхода в нём: {turns}."
A shorter record can read too low.: Более короткая запись может занизить результат.
"the record is too noisy for a verdict so near the limit; record more turns": "запись слишком зашумлена для заключения вблизи допуска; запишите больше оборотов"
Single-flank curve and its long wave: Однопрофильная кривая и её длинноволновая составляющая
"Short wave, over one turn of the wheel": "Коротковолновая составляющая за оборот колеса"
Long wave: Длинноволновая составляющая
Short wave: Коротковолновая составляющая
Whole curve: Вся кривая
Direction: Направление
Single-flank ranges: Размахи однопрофильной кривой
"Single-flank tooth value ÷ K": "Местная однопрофильная ÷ K"
"Single-flank tooth value (±)": "Местная однопрофильная (±)"
"many pitch readings are exactly alike, as from a probe that stuck or reached the end of its range; measure again, or give deviations known otherwise in {value}": "многие отсчёты шага в точности одинаковы, как при заевшем или вышедшем за диапазон щупе; повторите измерение или задайте известные отклонения через {value}"
"the readings are in steps of {step} µm, too coarse for a pass; take them more finely": "отсчёты сняты с шагом {step} мкм, слишком грубым для приёмки; снимите их точнее"
"{column} may hold a flank that was not judged; name it with {pitch_column} too, or with {ignore}": "{column} может содержать неоценённую боковую сторону; укажите его также в {pitch_column} или в {ignore}"
"{column} may be cumulative or single pitch; write Fp or fp in its header": "{column} может содержать накопленное или единичное отклонение шага; напишите в заголовке Fp или fp"
"Each pitch deviation is the worst of {count} sets of readings.": "Каждое отклонение шага — наихудшее по наборам отсчётов, которых {count}."
"{column} holds the differences between adjacent pitches; give the pitches themselves, headed fp": "{column} содержит разности соседних шагов; задайте сами шаги под заголовком fp"
"the readings span under 0.5 µm, too little to be true; check the unit given to {pitch_column}, or write it in the file's header": "размах отсчётов меньше 0,5 мкм, что неправдоподобно мало; проверьте единицу, заданную в {pitch_column}, или укажите её в заголовке файла"

"Expected from {source}.": "Источник ожидаемых значений: {source}."
"{word}: validation record, {passed} of {count} reference cases agree": "{word}: протокол валидации, совпало контрольных примеров: {passed} из {count}"
Contact solver: Контактная задача
Closed forms of contacts: Замкнутые решения контактной задачи
an independent contact calculation, in arcsec: независимый контактный расчёт, в угловых секундах
closed forms, in arcsec: замкнутые решения, в угловых секундах
Small pins: Уменьшенные цевки
Small pins under load: Уменьшенные цевки под нагрузкой
Exact pins under load: Точные цевки под нагрузкой
Small pins of an RV: Уменьшенные цевки редуктора RV
One proud pin: Одна выступающая цевка
An offset ring: Смещённое цевочное колесо
An offset ring and two discs: Смещённое цевочное колесо и два диска
An offset over the clearance: Смещение больше зазора
Backlash in an RV's first stage: Зазор в первой ступени редуктора RV
"Equal linear springs: stiffness, N·m/mrad": "Одинаковые линейные пружины: жёсткость, Н·м/мрад"
A fixed sun: Солнечное колесо на опорах
A floating sun: Плавающее солнечное колесо
Three unequal planets: Три неодинаковых сателлита
A wide track: Увеличенная дорожка
An offset track: Смещённая дорожка
"Backlash from fits": "Боковой зазор по полям допусков"

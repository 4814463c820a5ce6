"Compensation: {name!s}": "Компенсация: {name!s}"
Table: Таблица
"{rows} rows, from {start:z.6g} to {end:z.6g} {unit}": "строк: {rows}, от {start:z.6g} до {end:z.6g} {unit}"
Gain: Выигрыш
"The error that remains, {unit}": "Остаточная погрешность, {unit}"
Direction: Направление
Tried on: Где проверено
F before: F до
F after: F после
Rms before: СКЗ до
Rms after: СКЗ после
the record that was fitted: запись, по которой построена таблица
"the second half, with a fit to the first": вторая половина записи, с таблицей по первой
"the record, with the LinuxCNC file": запись, с файлом LinuxCNC
The largest lines of the correction: Наибольшие гармоники поправки
"Phase, °": Фаза, °
What to add to the command: Поправка к заданию
"Input angle, degrees": Угол входа, градусы
"Correction, {unit}": "Поправка, {unit}"
"Add the table's value to the commanded position of the output. Between rows, follow a straight line.": Прибавляйте значение из таблицы к заданному положению выхода. Между строками интерполируйте линейно.
"Add the sum of amplitude × cos(order × angle + phase) to the commanded angle of the output.": Прибавляйте к заданному углу выхода сумму слагаемых амплитуда × cos(порядок × угол + фаза).
"Positions are those of the record, so the controller must count from the same zero, and in the same sense.": Положения взяты из записи, поэтому система управления должна вести отсчёт от того же нуля и в ту же сторону.
"Look the value up by the input's angle, which is {gain:.8g} × the output's + {offset:.6g}°, within a turn.": "Значение выбирают по углу входа в пределах оборота; он равен {gain:.8g} × угол выхода + {offset:.6g}°."
"F, {way}: {before:.4g} without the table and {after:.4g} {unit} with it. Tried on {trial}.": "F, {way}: {before:.4g} без таблицы и {after:.4g} {unit} с ней. Где проверено: {trial}."
"Warning: the table hardly lowers the error. Little of it repeats with the table.": "Внимание: таблица почти не снижает погрешность. С периодом таблицы повторяется лишь малая её часть."
"The table could not be tried on another part of the record, so expect more to remain.": Таблицу не удалось проверить на другой части записи, поэтому остаток может быть больше.
"The error was worked out from the encoders, which fixes its sign.": Погрешность вычислена по датчикам угла, поэтому её знак известен.
"Warning: the record's lines fit best with the other sign. Try the table on a short move first.": "Внимание: гармоники записи лучше согласуются с противоположным знаком. Сначала проверьте таблицу на коротком перемещении."
"The error column was taken as output less nominal. If it is nominal less output, this table doubles the error: give {opposite_sign}.": "Погрешность в столбце принята как действительное положение минус номинальное. Если наоборот, эта таблица удвоит погрешность: укажите {opposite_sign}."
"The error column was taken as nominal less output, as asked. If it is not, this table doubles the error.": Погрешность в столбце принята, как указано, как номинальное положение минус действительное. Если это не так, таблица удвоит погрешность.
"A straight line was taken out as drift, and is not in the table.": Линейная составляющая исключена как дрейф и в таблицу не входит.
"Use forward while the output's position rises, and backward while it falls. They hold the backlash.": Столбец forward применяют при возрастании положения выхода, backward — при убывании. Мёртвый ход в них учтён.
"Only one direction was measured. The other runs on other flanks, and may have another error.": Измерено только одно направление. В другом работают другие стороны зубьев, и погрешность может быть иной.
"Only one direction was measured, with the position falling. The column named forward is for that.": Измерено только одно направление, с убыванием положения. Столбец forward относится к нему.
"The record does not go all round the table, which therefore holds only the drive's lines that it shows, carried on beyond it. For all of the error within the record's range, give {over}.": "Запись не охватывает весь период таблицы, поэтому в таблице только видимые в записи гармоники передачи, продолженные за её пределы. Чтобы учесть всю погрешность в пределах записи, укажите {over}."
"These orders do not repeat with the table, and the record is too short to keep them out of it: {orders}.": "Эти порядки не повторяются с периодом таблицы, а запись слишком коротка, чтобы их отделить: {orders}."
"The record has too few points for these orders, which remain and may distort the table: {orders}.": "В записи слишком мало точек для этих порядков; они остаются и могут исказить таблицу: {orders}."
"These orders do not repeat with the table, so they remain: {orders}. A table over the whole period of {turns} output turns holds them: give {over}.": "Эти порядки не повторяются с периодом таблицы и потому остаются: {orders}. Их учтёт таблица за полный период (оборотов выхода: {turns}): укажите {over}."
"A table by input angle holds {orders}: give {over}.": "Таблица по углу входа учтёт порядки {orders}: укажите {over}."
LinuxCNC file: Файл LinuxCNC
"--over": охват таблицы
"--opposite-sign": обратный знак
"A LinuxCNC file has too few rows for the highest of these lines, and leaves them.": В файле LinuxCNC слишком мало строк для высших из этих гармоник, и он их не устраняет.
The record has no output angle. Count the output, and its error, as rising when the input does.: В записи нет угла выхода. Считайте угол выхода и его погрешность растущими в ту сторону, куда выход идёт при росте угла входа.
"Warning: the table makes the error worse, {way}. Tried on {trial}. Something that does not repeat, such as a slip or a drift, has entered the table. Do not use it; record again.": "Внимание: таблица увеличивает погрешность, {way}. Проверка: {trial}. В таблицу попало то, что не повторяется, например проскальзывание или дрейф. Не используйте её; повторите запись."
"A LinuxCNC file has rows from {start:z.6g} to {end:z.6g} {unit}. Beyond them LinuxCNC holds the end values.": "Строки файла LinuxCNC идут от {start} до {end} {unit}. За их пределами LinuxCNC сохраняет крайние значения."
"Warning: LinuxCNC does not wrap the file, so on an endless axis it corrects nothing outside that range.": "Внимание: LinuxCNC не повторяет файл по кругу, поэтому на оси без ограничения хода вне этого диапазона он ничего не исправляет."
"Warning: {size:.3g} {unit} of the error is neither lines nor noise. If that is a slip, a spike or a drift, part of it is in the table, which may make the drive worse. Look at the record first.": "Внимание: {size} {unit} погрешности не объясняются ни гармониками, ни шумом. Если это проскальзывание, выброс или дрейф, их часть попала в таблицу, и она может ухудшить передачу. Сначала просмотрите запись."

# The pages of gearnorm calc. Each calculator's own words are with its plugin.
Calculators: Расчётные методы
Calculator: Метод
What it gives: Что определяет
Reads a drive file: Читает файл привода
"For inputs and an example, run gearnorm calc NAME {help}.": "Исходные данные и пример: gearnorm calc ИМЯ {help}."
Input data: Исходные данные
Results: Результаты
One by one: По порядку
No. {number:g}: № {number}
"At {values!s}: {note}": "При {values}: {note}"

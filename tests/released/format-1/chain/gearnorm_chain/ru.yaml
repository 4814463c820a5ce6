# For --lang ru: the first line of the class's docstring, and each part and fault. The tests list what is missing.
"Two toothed members that turn the same way.": Два зубчатых звена, вращающихся в одну сторону.
driving wheel: ведущее колесо
driven wheel: ведомое колесо

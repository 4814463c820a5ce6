"A wave generator bends a flexspline into mesh with a circular spline.": Волновая зубчатая передача.
wave generator: генератор волн
flexspline: гибкое колесо
circular spline: жёсткое колесо
flexspline teeth: зубья гибкого колеса
circular spline teeth: зубья жёсткого колеса
"runout or a fault, met by each wave": биение или дефект, который проходит каждая волна
flexspline relative to the wave generator: гибкое колесо относительно генератора волн
circular spline diameter: делительный диаметр жёсткого колеса
radial deflection: радиальная деформация
"The gear is taken as one contact, on which each error acts in full. The flexspline's bending is left out, and with it the averaging over many teeth, the error of a perfect gear, and its stiffening under load.": "Передача рассматривается как один контакт, на который каждая погрешность действует полностью. Не учтён изгиб гибкого колеса, а с ним усреднение по многим зубьям, погрешность точной передачи и рост жёсткости под нагрузкой."

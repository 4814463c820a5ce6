# Radial composite tolerances of one cylindrical gear at base_class, in µm, as sums of terms in the reference
# diameter d and the normal module m, in mm. Each class is a factor of √2. Rounding comes last.
id: iso1328-2:1997
title: ISO 1328-2:1997, radial composite tolerances of cylindrical gears
source: >-
  The text of ISO 1328-2 was not available. Its coefficients are recalled, and reproduce KISSsoft's reports only beyond
  its own range. Sizes are taken at the means of their ranges. Contracts need the standard itself.
classes: [4, 12]
base_class: 5
valid: {d: [5, 1000], m: [0.2, 10]}
rounding: [{under: 5, to: 0.1}, {under: 10, to: 0.5}, {to: 1}]
ranges:
  d: [5, 20, 50, 125, 280, 560, 1000]
  m: [0.2, 0.5, 0.8, 1, 1.5, 2.5, 4, 6, 10]
tolerances:
  radial_composite_total: {title: Total radial composite, terms: {m: 3.2, sqrt_d: 1.01, constant: 6.4}}
  radial_composite_tooth: {title: Tooth-to-tooth radial composite, terms: {m: 2.96, sqrt_d: 0.01, constant: 0.8}}

id: iso230-2
scheme: iso230-2
title: ISO 230-2, accuracy and repeatability of positioning
source: >-
  The standard's own text was not available. The formulas are those of a public program that cites the 2006 clauses,
  checked against two published reports. It is a method, and sets no limits. Contracts need the standard itself.
coverage: 2                          # standard deviations on each side of a mean (2.16, 2.23)
# The test cycle is recalled, and not confirmed. A record with less is judged, and the report says so.
runs: 5
targets: {90: 3, 180: 5, 360: 8}     # the fewest targets for a travel of up to so many degrees
# Of a linear axis, and no fewer on one that is shorter than a metre.
targets_per_metre: 5

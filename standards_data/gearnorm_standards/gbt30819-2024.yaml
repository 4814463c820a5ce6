id: gbt30819:2024
scheme: gbt30819
title: GB/T 30819-2024, strain-wave reducers for robots
source: >-
  One machine-read copy of the standard's Chinese text, without its figures. GB/T 35089, to which it refers for the
  tests, was not available. Contracts need the standard itself.

# Table 17: the limits of classes 1, 2 and 3, in arcsec at the output. A grade's digits are in this order (4.1.7).
classes_arcsec:
  kinematic_error: [30, 60, 180]
  width: [60, 120, 240]
  backlash: [30, 60, 120]
backlash_at_share: 0.02             # of rated torque (3.11, 6.7.2)

sizes: [8, 11, 14, 17, 20, 25, 32, 40, 45, 50, 58]
diameter_per_size_mm: 2.54          # the flexspline's pitch diameter (4.1.3, table A.1)

# Table 16: the least stiffness of each size, in 10⁴ N·m/rad, between two shares of rated torque (3.6, 5.6).
stiffness:
  k1: {between: [0, 0.5], least: [0.09, 0.27, 0.47, 1.00, 1.60, 3.10, 6.70, 13, 18, 25, 57]}
  k2: {between: [0.5, 1], least: [0.10, 0.34, 0.61, 1.40, 2.50, 5.00, 11, 20, 29, 40, 62]}

# Table 14: the greatest starting torque of each size without load, from starts at so many positions each way (6.1.2).
starting_torque:
  positions: 5
  most_ncm: [1.3, 2.7, 4.3, 6.5, 11, 19, 45, 46, 63, 86, 130]

# The least efficiency at the rated speed (3.14) and the rated torque. It is a type test (6.4).
efficiency: {speed_rpm: 2000, least_percent: 75, lower_percent: 65, lower_for: [HS-III, CD, HD]}

# Rated torque in N·m, by length and ratio. S is CS and HS (tables 2 and 4), and D is CD and HD (tables 3 and 5).
rated_torque_nm:
  S:
    30: [0.7, 1.7, 3.2, 7, 12, 22, 43, null, null, null, null]
    50: [1.4, 2.8, 4.3, 13, 20, 31, 61, 110, 141, 196, null]
    80: [null, null, 6.2, 18, 27, 50, 94, 165, 250, 298, 575]
    100: [1.9, 4, 6.2, 19, 32, 54, 110, 212, 282, 376, 730]
    120: [null, null, null, 19, 32, 54, 110, 235, 322, 423, 781]
    160: [null, null, null, null, 32, 54, 110, 235, 322, 423, 781]
  D:
    50: [null, null, 3, 8.8, 14, 22, 42, 77, null, null, null]
    100: [null, null, 4.3, 13, 22, 38, 77, 148, null, null, null]
    160: [null, null, null, null, 22, 38, 77, 165, null, null, null]

# What the text leaves open, and how it is settled here. Every report lists these.
rulings:
  - The transmission error is taken peak to peak over whole output turns, at any speed and load.
  - K1 and K2 are chords of the loop's mid-line, with both sides averaged.
  - Backlash comes only from a loop of its own, to ±2 % of rated torque, or from a figure that is given.
  - Starting torque and efficiency are judged only where the plan has such a test or figure.
  - The load run and the other tests of the standard are not judged.
doubtful:
  58: K1 of size 58 stands as it was read, though it is out of step with the other sizes.

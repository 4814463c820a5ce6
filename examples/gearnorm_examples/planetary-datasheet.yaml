# Made-up figures, of the kind that a maker of planetary gearheads prints. Few print a transmission error.
title: Example datasheet, planetary gearhead
scheme: limits
limits:
  # "Backlash" is here the play between small torques either way, and not the loop's width. Makers use 2 to 5 % of the
  # nominal torque: give yours to the hysteresis test, as "lost_motion_percent: 2". For play at no torque, limit
  # "backlash" and use a play test.
  hysteresis.lost_motion: 6 arcmin
  # "Torsional rigidity": most makers take the slope from 50 to 100 % of nominal torque, and some from 15 %.
  hysteresis.stiffness: {least: 10 Nm/arcmin}

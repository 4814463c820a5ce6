# Made-up figures, of the kind that a maker of planetary gearheads prints, each defined as those makers define it.
# Few print a transmission error. A share is of the drive's rated_torque_nm.
scheme: limits
title: Example datasheet, planetary gearhead
figures:
  noise: {title: Running noise at 1 m, unit: dB(A)}
limits:
  # This backlash is the play between small torques either way, and not the loop's width. Makers use 2 to 5 %.
  # For play at no torque, limit "backlash" and use a play test.
  hysteresis.lost_motion: {most: 6 arcmin, between: [-2 %, 2 %], label: Backlash}
  # Most makers take it from 50 %, and some from 15 %.
  hysteresis.stiffness: {least: 10 Nm/arcmin, between: [50 %, 100 %], label: Torsional rigidity}
  running.no_load_torque: {most: 0.4 Nm, at: {speed_rpm: 3000, temperature_c: [18, 22]}}
  noise: {most: 62 dB(A), at: {speed_rpm: 3000}}

# Made-up figures, of the kind that a maker of RV and other cycloidal reducers prints, each defined as those makers
# define it. A share is of the drive's rated_torque_nm.
scheme: limits
title: Example datasheet, RV reducer
limits:
  kinematic_error: {most: 60 arcsec, label: Angular transmission error}
  hysteresis.width: {most: 1 arcmin, label: Backlash}               # these catalogues' name for the loop's width
  hysteresis.lost_motion: {most: 1 arcmin, between: [-3 %, 3 %]}
  hysteresis.stiffness: {least: 100 Nm/arcmin, between: [50 %, 100 %], label: Spring constant}   # confirm the range
  running.efficiency: {least: 75 %, at: {speed_rpm: 1800}}          # add the load_nm that the maker states

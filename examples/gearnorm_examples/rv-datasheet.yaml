# Made-up figures, of the kind that a maker of RV and other cycloidal reducers prints.
# In the plan, give the hysteresis test "lost_motion_percent: 3", and the drive its rated_torque_nm.
title: Example datasheet, RV reducer
scheme: limits
limits:
  kinematic_error: 60 arcsec            # "angular transmission error": peak to peak over one output turn
  hysteresis.width: 1 arcmin            # the loop's width at zero torque, which catalogues may call "backlash"
  hysteresis.lost_motion: 1 arcmin      # on the loop's mid-line, between ±3 % of rated torque
  # "Spring constant". It is the slope from half the loop's peak torque to the peak, which must be the rated torque.
  # Confirm that range with the maker.
  hysteresis.stiffness: {least: 100 Nm/arcmin}

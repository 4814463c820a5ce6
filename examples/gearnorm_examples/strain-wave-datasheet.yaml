# Made-up figures, of the kind that a maker of strain-wave reducers prints.
title: Example datasheet, size 25
scheme: limits
limits:
  kinematic_error: 60 arcsec            # "transmission accuracy": peak to peak over one output turn
  order 200: 20 arcsec                  # twice a turn of the wave generator, zero to peak
  any_order: 10 arcsec                  # every other line, named or not
  hysteresis.width: 1 arcmin            # "hysteresis loss": the loop's width at zero torque
  hysteresis.lost_motion: 1 arcmin      # these makers take it at ±4 % of rated torque: see the plan
  hysteresis.stiffness: {least: 12 Nm/arcmin}

format: 1
id: maker-25
title: Example datasheet
scheme: limits
limits:
  kinematic_error: 60 arcsec
  order 200: 20 arcsec
  any_order: 10 arcsec
  backlash: {least: 5 arcsec, most: 50 arcsec}
  hysteresis.stiffness: {least: 12 Nm/arcmin}
  positioning.A: 30 arcsec

scheme: limits
limits:
  kinematic_error: 45 arcsec
  noise: 60 dB(A)
figures:
  noise: {unit: dB(A)}

# Made-up figures, of the kind that a maker of strain-wave reducers prints, each defined as those makers define it.
scheme: limits
title: Example datasheet, size 25, ratio 100
document: {number: DS-25-100, revision: B, date: 2026-11-02, approved_by: Head of design}
figures:                                   # measured elsewhere, and given in a test of the kind "values"
  noise: {title: Noise at 1 m, unit: dB(A)}
limits:
  kinematic_error: {most: 60 arcsec, label: Angular transmission accuracy}
  # The knees at 14 and 48 N·m belong to the size. A catalogue's K1 to K3 are averages, and the least is about 80 % of each.
  hysteresis.k1: {least: 25 kNm/rad, between: [0 Nm, 14 Nm]}
  hysteresis.k3: {least: 45 kNm/rad, between: [48 Nm, 100 %]}       # a share is of the rated torque
  hysteresis.lost_motion: {most: 1 arcmin, between: [-4 %, 4 %]}
  breakaway.starting_torque: 19 Ncm
  breakaway.back_driving_torque: 9 Nm
  running.no_load_torque: {most: 20 Ncm, at: {speed_rpm: 2000, temperature_c: [15, 25]}}
  running.efficiency: {least: 75 %, at: {speed_rpm: 2000, load_nm: 67}}
  noise: 60 dB(A)

format: 1
drive:
  name: A simulated reducer
  rated_torque_nm: 54
  stages:
    - {type: strain_wave, flexspline_teeth: 200, circular_spline_teeth: 202, pitch_diameter_mm: 63.5}
standards: [datasheet.yaml, {id: "gbt30819:2024", grade: 212}, {id: tighter.yaml, grade: 7}]
unit: arcsec
details: {serial: "0017", date: 2026-12-24, tested_on: 2026-12-17 to 2026-12-18, place: On site}
tests:
  - {kind: positioning, file: axis.csv, uncertainty: 1 arcsec, limits: {B: 10 arcsec}}
  - kind: values
    values: {kinematic_error: 45 arcsec, backlash: 40 arcsec, hysteresis.stiffness: 14 Nm/arcmin}

drive: strain-wave.yaml
standards: [strain-wave-datasheet.yaml]
unit: arcsec
details:
  report_number: DEMO-1
  laboratory: Example laboratory
  place: At the laboratory
  customer: Example customer
  item: Simulated strain-wave reducer, size 25
  serial: "0017"
  sampling: As received
  received_on: 2026-12-14
  tested_on: 2026-12-17 to 2026-12-18
  environment: 23 °C, grease
  tested_by: Inspector
  authorised_by: Head of the laboratory
tests:
  - kind: kinematic
    file: strain-wave-curve-simulated.csv
    speed_rpm: 300
    load_nm: 0
    uncertainty: {default: 3 arcsec, harmonics: 1.5 arcsec}
  - kind: hysteresis
    file: strain-wave-loop-simulated.csv
    lost_motion_percent: 4
    uncertainty: {default: 3 arcsec, stiffness: 0.5 Nm/arcmin}

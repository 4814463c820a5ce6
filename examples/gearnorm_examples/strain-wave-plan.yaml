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
    uncertainty: 3 arcsec
  - kind: hysteresis
    file: strain-wave-loop-simulated.csv
    uncertainty: {default: 3 arcsec, k1: 1 kNm/rad, k3: 1.5 kNm/rad}
  - kind: breakaway
    file: strain-wave-starting-simulated.csv
    uncertainty: 0.5 Ncm
  - kind: breakaway
    file: strain-wave-back-driving-simulated.csv
    uncertainty: 0.2 Nm
  - kind: running
    file: strain-wave-running-simulated.csv
    uncertainty: {no_load_torque: 0.5 Ncm, efficiency: 1 %}
  - kind: values
    file: strain-wave-noise-simulated.csv
    uncertainty: {noise: 1 dB(A)}

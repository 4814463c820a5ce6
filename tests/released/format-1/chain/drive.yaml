name: Example drive
grade: 7
stages:
  - type: "chain"
    input_teeth: 20
    output_teeth: 70
    pitch_diameter_mm: 110

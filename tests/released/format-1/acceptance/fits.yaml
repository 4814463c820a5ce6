grade: 8-7-7-B
stages:
  - {type: spur, pinion_teeth: 25, wheel_teeth: 90, module_mm: 2}
fits: {pinion: cd25, wheel: cd25, centre_distance: js7, centre_distance_mm: 115}
single_flank: {contact_ratio: 1.6, design_um: 12}

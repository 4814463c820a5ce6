# Annex F. At class 5, in µm: tooth to tooth = the design value ± (0.375 m + 5), but not under 0 (F.1 to F.3), and
# total = total pitch + the most of that (F.5).
id: iso1328-1:2013
scheme: single_flank
title: ISO 1328-1:2013, single-flank test of a pair
source: >-
  The standard's own text was not available. The single-flank formulas are from one public transcription, and no
  printed value was found to check them against. Contracts need the standard itself.
tooth: {title: Single-flank tooth value (±), terms: {m: 0.375, constant: 5}}
about_design_value: true
valid: {d: [5, 2500], m: [1, 50], teeth: [5, 400]}
rulings:
  - A pair's limits are the sums of its two wheels'. That is derived here, since the standard covers single wheels only.
  - The long wave is the moving mean over one pitch, and the short wave is the curve less the long wave.
  - The tooth-to-tooth value is the largest range of the short wave within any one pitch.

# Annex A. At class 5, in µm: tooth to tooth = K × (4.3 + single pitch + total profile), and
# total = total pitch + tooth to tooth, with nothing rounded before the end.
id: iso1328-1:1995
scheme: single_flank
title: ISO 1328-1:1995, single-flank test of a pair
source: >-
  The standard's own text was not available. The single-flank formulas are from a public script, and agree with
  KISSsoft's reports for contact ratios under 4. Contracts need the standard itself.
tooth: {title: Single-flank tooth value ÷ K, terms: {constant: 4.3}, plus: [single_pitch, total_profile]}
contact: {factor: 0.2, up_to: 4}     # K = 0.2 (ε + 4) ÷ ε, where the total contact ratio ε counts as 4 at most
rulings:
  - A pair's limits are the sums of its two wheels'. That is derived here, since the standard covers single wheels only.
  - The long wave is the moving mean over one pitch, and the short wave is the curve less the long wave.
  - The tooth-to-tooth value is the largest range of the unfiltered curve within any one pitch.

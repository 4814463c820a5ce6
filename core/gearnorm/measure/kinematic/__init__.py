"""The kinematic test: the error of the output while the input turns. `steps` runs these in a row.

    acquire/    Recording -> Curve or Spectrum    which columns they are, unwrapped and in radians
    prepare/    Curve -> passes                   each one way, without standstill or lag, against the nominal angle
    analyse/    passes -> Findings                the lines and figures of each direction, and the worst of them
    spectrum    Spectrum -> Findings              the same from amplitudes that an analyser gave
    evidence/   Findings -> Evidence              an estimate for each measurand, the notes, and the saved record

`needs/` says what a record must show, and `diagnosis/` which part a line is laid to. The remaining files hold the data
that the steps hand on.
"""

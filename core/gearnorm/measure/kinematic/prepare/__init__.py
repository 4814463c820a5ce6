"""From a Curve to the passes that are judged, each against the nominal output angle.

`passes` does the first half for the whole record:

    run_starts, runs    cut it where a run starts, and where the drive reverses
    trimming            drop standstill, run-up and the take-up of backlash
    smooth_clock        put time stamps that jitter on the logger's beat
    lag_fit, lag        fit the lag between two angle channels, and take it out or allow for it

`nominal_angle` does the second half for each direction:

    first_fit           fit the named lines
    angle_column        decide by that fit whether the file's angle is the nominal or the measured one

`stand_terms` fits a step where something slipped, and wind-up under a logged torque.
`spikes` finds isolated spikes, once the analysis has told them from nicks.
"""

"""From the passes to the Findings: each line and figure, with what the record leaves open about it.

`with_and_without` is the way in. It analyses the record as it is, and again without the stand's terms if it has any.
Each time, `whole_record` takes each direction of each run through `direction`, which calls on:

    lines           the joint fit of all lines and its mixed model, with these helpers:
        nicks           pulses that repeat with a shaft, which are taken out before the search for unnamed lines
        line_selection  which weak lines to leave out, so that they do not spoil a slot
        line_estimates  each line's amplitude, phase and interval
    curve_figures   F and the other figures with their intervals, with these helpers:
        denoised_pass   the lines plus the residual less its white noise, and the random errors of that curve
        not_shown       the figures that the record is too short or too coarse for
    allowances      what is only bounded, such as a lag or a line that folds, and widens the intervals of both

Then `worst` and `lost_motion` bring the directions together, and `motion` gives the speed. `intervals` adds up what is
left open in a figure.
"""

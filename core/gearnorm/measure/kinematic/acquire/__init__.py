"""From a recording's columns to a Curve or a Spectrum.

The files, in the order that data goes through them:

- `inputs.py` decides what kind of input the columns are. Its `read_measurement` is the way in.
- `stand_error.py` loads the stand's own error curve, which is subtracted further on.
- `readings.py` reads one or two columns on to one time base. It calls on
  `missing_rows.py` for empty cells and rows marked as not valid,
  `clock.py` for the time of each row, and
  `dropouts.py` for readings that jump away and back or only repeat.
- `angles.py` turns readings into radians without wraps, and says how much their digits round them.
- One file then builds the result:
  `error_column.py` where the file gives the error itself,
  `encoder_columns.py` where it gives the angles of one shaft or both,
  `pulses/` where it gives the encoders' raw pulses, and
  `spectrum_columns.py` where it gives amplitudes.
- `kinematic_error.py` works out the error from the shafts' angles or pulses, and checks the ratio.
- `restarts.py` marks the rows at which another run may begin, and parts the directions that the file names.
"""

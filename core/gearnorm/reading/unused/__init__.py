"""What a file holds and the test did not use, and whether that could change the verdict.

The files, in the order that data goes through them:

- `settling.py` lists what was not used, and gathers the doubts of the others. Its `settle` is the way in.
- `holding.py` holds the file to a confirmed layout, with `wording.py` to compare texts. What that layout lists as
  unused needs none of the guesses that follow.
- `columns.py` doubts an unused column that may be another reading, a mark on some rows or a second clock.
- `texts.py` doubts a title, a comment or a message whose words bear on the readings.
- `scales.py` doubts the unit or the scale in which a column was read.
- `signs.py` doubts readings that may have lost their signs, and `speeds.py` a speed that the file contradicts.
"""

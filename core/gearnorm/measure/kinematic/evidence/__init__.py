"""From the Findings to the Evidence that the judge is given.

typed_figures   lay the figures that the user typed over what the file showed
estimates       answer for each measurand, with `any_order` for the largest line
notes           what a reader of the result should know of the record
saved_record    the lines, curves and events that the result keeps
"""

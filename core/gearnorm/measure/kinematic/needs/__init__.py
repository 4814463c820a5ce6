"""What a record must show, and the reasons and doubts where it falls short.

planning            the turns and points that would show given orders
advice              the same in words, for each measurand, as a tolerance sheet prints it
observability       that no main line of the drive can hide between the points
holes               rows that are missing over enough of the turn to hide a fault of one tooth
one_zero            that both directions have one zero, without which there is no lost motion
established_noise   the noise that is known to be the stand's, which is all that a pass takes credit for
resolution          why a slot is out of a record's reach, or cannot be told from a neighbour
aliasing            lines that are too fast for the points, and fold on to a slot
leakage             what unnamed lines may put into a slot in part of a turn
slow_lines          lines of the drive that are slower than the record is long
smearing            lines that a wrong or wandering speed moves, where no angle was recorded
sensor_faults       a sensor that is stuck, too coarse or at the end of its range
live_channel        that the drive shows all along the record, and not only noise
order_scale         that the lines are this drive's, and not all out by one factor
"""

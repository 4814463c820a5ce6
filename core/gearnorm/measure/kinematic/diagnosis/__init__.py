"""Which part of the drive a line or a nick is laid to.

line_causes   the likeliest cause of a line that two parts share
unexplained   what a line that belongs to no part might be
suspects      each part with its lines, and the figures that would be left without it
"""

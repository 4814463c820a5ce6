"""From the bytes of a file to a Recording: its lines or sheets, their layout, and their rows as numbers.

The files, in the order that data goes through them:

- `text.py` reads a text table. Its `read_text` is the way in, as `read_workbook` in `workbook/` is for a workbook.
  Before either, `archive.py` takes the one table out of a zip file, where `prose.py` tells which members are none.
- `reshaping.py` puts a table straight, such as one whose series lie in rows.
- `sniffing.py` works out the `Layout` of `layout.py` from the first lines. It calls on
  `delimiters.py` for the delimiter and the decimal mark,
  `header_rows.py` for the titles, the header and the first row of data,
  `skipped.py` for what the lines say that the user had skipped, and
  `margins.py` for the particulars and statistics that stand around a table.
- `lines.py` is the Recording, which streams the lines in blocks. It calls on
  `footer.py` for where the table ends, and
  `among_rows.py` for the lines among the rows that are no readings.
- `rows.py` turns each block into numbers, by way of `digits.py` where its rows are regular.

Two files stand apart. `arrays.py` makes a Recording of named arrays, and `grid.py` gives a manifest's cells as text.
"""

"""Files as test stands save them, read into channels of numbers.

The files, in the order that data goes through them:

- `opening.py` takes a file through all that follows. Its `open_recording` is the way in.
- `options.py` holds what the user says about the file.
- `source.py` gives the file's bytes, and `packing.py` unpacks them where they are packed.
- `table/`, or a plugin's reader, finds the channels in those bytes. It calls on
  `cells.py` to turn lines into cells and cells into numbers, and
  `headers.py` for the role and the unit that a header states, among those that `roles.py` declares.
- `recording.py` defines what a reader gives back. Its `account.py` notes what was used and what was passed over.
- `columns/` picks the column for each role, as the test asks for it.
- `unused/` settles the account when the recording closes.
"""

"""Signal analysis on plain arrays. It knows no drive and makes no sentence."""

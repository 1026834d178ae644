"""A pasted antenna table, from the clipboard to each antenna's gains by frequency range."""

"""Step 6: the rows as they are assessed, and what became of every cell."""

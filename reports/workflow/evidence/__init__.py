"""What an import leaves with its evaluation: the file, how it was read, and what was answered."""

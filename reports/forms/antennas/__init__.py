"""A device's antennas as one grid: a line for each, and a column for each frequency range."""

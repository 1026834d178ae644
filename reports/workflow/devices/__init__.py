"""Devices with their antennas and radios."""

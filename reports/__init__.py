"""Farfield's application: exposure calculation, records and documents."""

__version__ = "1.1.0"

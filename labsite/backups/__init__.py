"""Backups that any later version, on any PostgreSQL, can restore: see docs/backups.md."""

"""Draft evaluations, and the snapshot that shows one."""

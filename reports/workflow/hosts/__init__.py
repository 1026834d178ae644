"""Modules, and the hosts that contain them."""

"""Results as text, so that every page and document prints the same. Free of Django."""

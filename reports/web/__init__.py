"""What the pages and the API have in common."""

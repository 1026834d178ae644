"""From submission to the issued record."""

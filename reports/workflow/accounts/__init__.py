"""People, their credentials and the lab that they work in."""

"""Tables of counts, their test, and their tiles and flows."""

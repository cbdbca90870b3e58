"""Tables as matrices of numbers."""

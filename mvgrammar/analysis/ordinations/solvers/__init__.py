"""Linear algebra and optimization on plain arrays."""

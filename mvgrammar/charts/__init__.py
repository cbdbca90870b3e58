"""The charts: short compositions of layers and marks."""

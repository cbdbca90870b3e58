"""Trees, and the order and values of a heatmap."""

"""A heatmap's cells, and what stands along its edges."""

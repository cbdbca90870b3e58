"""Dendrograms and clustered heatmaps."""

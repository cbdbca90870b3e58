"""What a few columns show together: correlations, curves, outlines and planes."""

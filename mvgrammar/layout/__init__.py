"""Pixel geometry: frames, ticks, text widths, label placement."""

"""Bars, mosaics and alluvial diagrams."""

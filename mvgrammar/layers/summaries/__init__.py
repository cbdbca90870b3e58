"""Layers that sum up groups of rows."""

"""Layers that draw a fit's variables."""

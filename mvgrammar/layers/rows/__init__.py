"""Layers that draw each row."""

"""Layers that count levels."""

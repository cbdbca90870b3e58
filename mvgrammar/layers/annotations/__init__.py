"""Layers that mark places the user names: rules, bands and callouts."""

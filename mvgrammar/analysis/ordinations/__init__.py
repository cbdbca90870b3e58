"""Rows and variables on a few axes. Every method returns an `Ordination`."""

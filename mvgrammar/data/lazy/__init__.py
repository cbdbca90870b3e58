"""Sums, counts and bins of a lazy table, computed by its engine."""

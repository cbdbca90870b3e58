"""Tests of the difference between two groups, for thousands of columns at once."""

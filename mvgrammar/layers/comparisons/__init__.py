"""Brackets that show the tests of pairs of groups."""

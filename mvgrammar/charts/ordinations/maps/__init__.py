"""The forms of a biplot: a plane, a strip, a turning box, and a move between two scalings."""

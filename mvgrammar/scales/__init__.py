"""Columns as a chart shows them: on axes, and through keys."""

"""The one path from a described figure to an Altair chart."""

"""The one door into Altair: marks, keys, axes, inline data, selections."""

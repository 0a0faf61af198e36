"""Reads a GIS office's files into a center's map. Only this package needs the `maps` extra."""

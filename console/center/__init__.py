"""A center's folder, read and checked."""

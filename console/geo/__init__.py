"""Finding a place from what a dispatcher types."""

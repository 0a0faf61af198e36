"""The map as a center keeps it: one packed file, which is searched where it lies on disk."""

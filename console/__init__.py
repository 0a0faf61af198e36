"""The dispatch engine."""

"""Weather alerts for the county."""

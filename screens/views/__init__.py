"""What the console shows: pure functions from a position to lines of text."""

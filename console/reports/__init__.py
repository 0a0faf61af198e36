"""Records out: reports and exports, read from the log."""

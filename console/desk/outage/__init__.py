"""Working without the store: holding commands, and entering them when it returns."""

"""All that a person sees."""

import os

# Textual reads this as it is imported: how many milliseconds Escape waits for more of a sequence.
os.environ.setdefault("ESCDELAY", "30")

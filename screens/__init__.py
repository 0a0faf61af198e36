"""All that a person sees."""

import os

# Textual reads these as it is imported.
os.environ.setdefault("ESCDELAY", "30")  # milliseconds that Escape waits for more of a sequence
os.environ.setdefault("TEXTUAL_FPS", "240")  # a key waits up to one frame for its echo

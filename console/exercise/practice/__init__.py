"""Makes up a practice shift for any center: its calls, and what goes wrong on them."""

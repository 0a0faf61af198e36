"""Rewrites a scenario for another center: its streets, types, units, contacts and procedures.

A `script` is the scenario's text, open to editing. `places`, `kinds` and `names` put the center's
own in the place of the story's. `fitting` then has the model trainee try it, and mends or leaves
out what that center could never do. `recasting` runs them in order.
"""

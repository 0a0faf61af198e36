"""Clocks, checklists and the named policies that a profile composes."""

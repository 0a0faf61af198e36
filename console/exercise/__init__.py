"""Exercises and the demo: scenarios, simulated crews, and a scored debrief."""

"""The runner, and the background work that it runs."""

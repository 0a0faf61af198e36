"""The write path, timers, alerting and JSON output."""

"""What the trainee hears and asks: callers who wait to be questioned, and voices."""

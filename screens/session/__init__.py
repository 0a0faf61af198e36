"""What one operator is doing: keys go in, and snapshots to draw come out. It uses no Textual."""

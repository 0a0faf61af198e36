"""Text pages to crews."""

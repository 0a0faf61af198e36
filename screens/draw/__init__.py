"""Lines of styled text, and the themes that colour them."""

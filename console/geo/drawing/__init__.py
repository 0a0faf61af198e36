"""Draws a map as rows of text: streets in braille dots, with names and marks over them."""

"""One dispatcher's side of the desk: keys in, state to draw out. It needs no terminal."""

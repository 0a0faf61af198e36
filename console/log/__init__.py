"""The append-only log: the store's protocol, the codec, and a position's replica."""

"""A center's files as a database keeps them: packed without secrets, compared, and written out."""

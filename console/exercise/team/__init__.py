"""Several people in one exercise.

The terminal that starts it is the `host`, and has the only simulation. Each other terminal is a
`guest`: it follows a copy of the log, and sends its commands to the host. `messages` are what
they exchange, and `connection` carries them.
"""

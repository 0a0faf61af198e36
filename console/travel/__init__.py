"""Where the units are, and how far each is from a call by road. None of it runs under the lock."""

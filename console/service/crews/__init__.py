"""The server behind the crew page and the API. A console loads none of it."""

"""The export formats that come with Toneout, and the protocol that any other follows too."""

"""Sound: pager tones and speech for the transmitter, and alarms for the desk's speaker."""

"""The real program, except that its clock is read from the file that CLOCK_FILE names."""

import os
from pathlib import Path

from console.service import steady_clock
from screens.cli import main


class FileClock(steady_clock.SteadyClock):
    def __call__(self):
        return float(Path(os.environ["CLOCK_FILE"]).read_text())


if __name__ == "__main__":
    steady_clock.SteadyClock = FileClock
    main()

"""The real program, except that its clock is read from the file that CLOCK_FILE names."""

import os
from pathlib import Path

from console.desk.center_clock import CenterClock, MachineTime
from screens.cli import main, wiring


def read_clock_file():
    return float(Path(os.environ["CLOCK_FILE"]).read_text())


if __name__ == "__main__":
    wiring.center_clock = lambda store: CenterClock(MachineTime(read_clock_file), read_clock_file)
    main()

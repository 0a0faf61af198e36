import gc
import os

import pytest

from screens.cli import GC_THRESHOLDS

gc.set_threshold(*GC_THRESHOLDS)  # as the program does
# Many tests start the program, which would otherwise compile all of itself each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(autouse=True)
def own_account(monkeypatch, tmp_path_factory):
    """No test reads the developer's own center, or writes to their folders."""
    home = tmp_path_factory.mktemp("home")
    for name in ("NO_COLOR", "TONEOUT_CENTER", "TONEOUT_DB"):
        monkeypatch.delenv(name, raising=False)
    for name in ("STATE", "DATA", "CONFIG", "CACHE"):
        monkeypatch.setenv(f"XDG_{name}_HOME", str(home / name.lower()))
    monkeypatch.setenv("COLORTERM", "truecolor")

import pytest


@pytest.fixture(autouse=True)
def own_account(monkeypatch, tmp_path_factory):
    """No test reads the developer's own center, or writes to their folders."""
    home = tmp_path_factory.mktemp("home")
    for name in ("NO_COLOR", "TONEOUT_CENTER", "TONEOUT_DB"):
        monkeypatch.delenv(name, raising=False)
    for name in ("STATE", "DATA", "CONFIG"):
        monkeypatch.setenv(f"XDG_{name}_HOME", str(home / name.lower()))
    monkeypatch.setenv("COLORTERM", "truecolor")

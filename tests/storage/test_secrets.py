"""Secrets stay at each workstation. Every invented one here holds the word `hush`."""

import pytest
import xlsxwriter

from console.center.versions.packing import read_folder
from console.center.versions.settings_secrets import fill_settings, pack_settings
from console.service.links import links_for
from tests.storage.centers import append, copy_of, files_in_force, versions_in

PAGING = '[paging]\nwebhook = "http://127.0.0.1:9/hush-path"\ntoken = "hush-token"\ntries = 2\n'
PAGERS = [
    ["for", "kind", "address"],
    ["E50-1", "ntfy", "http://127.0.0.1:9/hush-topic"],
    ["E50-1", "email", "crew@example.org"],
    ["E50-2", "other", "hush-key"],
    ["# once", "ntfy", "http://127.0.0.1:9/hush-old"],
]


@pytest.mark.parametrize(
    "text",
    [
        PAGING,
        PAGING.replace("\n", "\r\n"),
        "paging = { ntfy = 'hush', \"token\" = '''hush\n\"#''' }\n",
        'paging.token = """\nhush \\"""\\\n  more"""\n',
        '["paging"]\n"pushover" = "\\u0068ush # 1" # was token = "hush2"\n',
        '# webhook = "https://example.org/hush"\n[paging]\ntoken = "hush" # hush again\n',
        'database = "postgresql://me:hush@host/name" # hush\nname = "X"\n',
        '[weather]\nurl = "https://me:hush@example.org"\n',
        '[radio]\nhooks = ["https://example.org/hush"]\n[radio.headers]\nAuthorization = "hush"\n',
        '[[radio.sites]]\napi_key = "hush"\npin = 4242\n[[radio.sites]]\napi_key = "hush2"\n',
    ],
)
def test_a_secret_is_withheld_however_it_is_written(text):
    packed = pack_settings(text.encode())
    assert b"ush" not in packed.content.replace(b"pushover", b"") and b"4242" not in packed.content
    again = pack_settings(fill_settings(packed.content, packed.secrets))
    assert (again.content, again.secrets) == (packed.content, packed.secrets)


def test_what_is_no_secret_is_stored_as_it_was_written():
    text = (
        '# Our center\nname = "dark"\n[screen]\ntheme = "dark"  # "easy" on the eyes\n'
        '[paging]\ntoken_env = "PAGER"\ntimeout_s = 2.5\n[weather]\nurl = "https://example.org/"\n'
        '[contacts.water]\nkey = "water"\nnote = "https://example.org/outages"\n'
    )
    assert pack_settings(text.encode()).content == text.encode()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_no_secret_reaches_the_database_or_a_backup(cli, folder, target, tmp_path, suffix):
    append(folder / "center.toml", PAGING)
    if suffix == "csv":
        (folder / "pagers.csv").write_text("".join(";".join(row) + "\n" for row in PAGERS))
    else:
        with xlsxwriter.Workbook(folder / "pagers.xlsx") as workbook:
            sheet = workbook.add_worksheet()
            for number, row in enumerate(PAGERS):
                sheet.write_row(number, 0, row)
    cli("send", "board", "--center", folder, "--db", target)
    cli("backup", tmp_path / "copy.db", "--db", target)
    assert b"hush" not in (tmp_path / "copy.db").read_bytes()
    [pagers] = [data for name, data in files_in_force(target).items() if "pagers" in name]
    assert b"crew@example.org" in pagers and b"E50-2,other,(secret " in pagers

    said = cli("restore", tmp_path / "copy.db", "--center", tmp_path / "new")
    assert "paging.token" in said and "paging.e501.ntfy.1" in said
    assert "lacks the secret paging.webhook" in cli("check", "--center", tmp_path / "new")
    cli("send", "board", "--center", tmp_path / "new")
    assert len(versions_in(tmp_path / "new" / "toneout.db")) == 1

    secrets = read_folder(folder).secrets
    cli("center", "write", "--center", folder, "--db", target)
    assert read_folder(folder).secrets == secrets and len(secrets) == 4


def test_a_workstation_without_the_secret_leaves_the_link(desk_at, folder, target, monkeypatch):
    append(folder / "center.toml", PAGING)
    desk_at(folder, target)
    [link] = links_for(desk_at(None, target), "desk 2")
    [banner] = link.banners()
    assert "left to other positions" in banner and "TONEOUT_SECRET_PAGING_TOKEN" in banner

    monkeypatch.setenv("TONEOUT_SECRET_PAGING_TOKEN", "hush-own")
    monkeypatch.setenv("TONEOUT_SECRET_PAGING_WEBHOOK", "http://127.0.0.1:9/own")
    [link] = links_for(desk_at(None, target), "desk 2")
    assert (link.settings.routes[""].destination.token, link.settings.tries) == ("hush-own", 2)


def test_stale_or_faulty_files_still_give_their_own_secrets(desk_at, folder, target):
    append(folder / "center.toml", PAGING)
    desk_at(folder, target)
    second = copy_of(folder, "second")
    settings = second / "center.toml"
    settings.write_text(settings.read_text().replace("hush-token", "hush-other"))
    desk_at(second, target)
    assert len(versions_in(target)) == 1
    append(folder / "center.toml", "timeout_s = 9\n")
    desk_at(folder, target)
    append(settings, "this is not TOML\n")
    [link] = links_for(desk_at(second, target), "desk 2")
    destination = link.settings.routes[""].destination
    assert (destination.token, destination.timeout_s) == ("hush-other", 9)

"""Daily backups in two places, and services and screens that follow the center in force."""

import asyncio
import time
from datetime import UTC, datetime, timedelta

import pytest
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from console.errors import StoreError
from console.log.upkeep import BackupReport
from console.service.backups import BackupSettings, backup_troubles
from console.service.reloading import Reloader
from screens.cli import wiring
from screens.cli.daily_backups import backup_service, make_daily_backups
from screens.session.settings import check_sections
from tests.screens.rig import Room
from tests.storage.centers import AB, add_unit, append, copy_of, versions_in

HOUR = 3600


async def test_a_failed_second_backup_is_shown_everywhere(cli, desk_at, folder, target, tmp_path):
    share = tmp_path / "share"
    append(folder / "center.toml", f"[backup]\nsecond_folder = '{share}'\n")
    maker = backup_service(desk_at(folder, target), str(target), folder)
    wall = backup_service(desk_at(None, target, read_only=True), str(target), tmp_path / "wall")
    await maker.run()
    await wall.run()
    await wall.look()
    [banner] = wall.banners()
    assert "second backup failed" in banner and f"{share} is not there" in banner
    assert maker.banners() == [banner]
    assert banner in cli("doctor", "--db", target, status=1)
    assert not share.exists() and not (tmp_path / "wall").exists()

    share.mkdir()
    await maker.run()
    await wall.look()
    assert maker.banners() == wall.banners() == []
    [first], [second] = (folder / "backups").glob("*.db"), share.glob("*.db")
    assert first.read_bytes() == second.read_bytes()
    assert versions_in(second) == versions_in(target)
    assert cli("doctor", "--center", folder, "--db", target).count("OK    Backup") == 2


def test_the_second_place_gets_its_backup_when_the_first_fails(desk_at, folder, target, tmp_path):
    desk_at(folder, target)
    settings = BackupSettings(folder="units.csv", second_folder=str(tmp_path), keep=2)
    for day in range(3):
        with pytest.raises(StoreError, match="Cannot write"):
            make_daily_backups(
                str(target), settings, folder, datetime(2026, 1, 1 + day, tzinfo=UTC)
            )
    assert sorted(file.name for file in tmp_path.glob("toneout-*")) == [
        "toneout-2026-01-02.db",
        "toneout-2026-01-03.db",
    ]


async def test_a_stale_backup_is_shown_until_one_is_made(cli, desk_at, folder, target):
    desk = desk_at(folder, target)
    make_daily_backups(str(target), BackupSettings(), folder, datetime.now(UTC) - timedelta(days=3))
    wall = backup_service(desk_at(None, target, read_only=True), str(target), folder)
    await wall.look()
    [banner] = wall.banners()
    assert "is stale" in banner and banner in cli("doctor", "--db", target)
    await backup_service(desk, str(target), folder).run()
    await wall.look()
    assert wall.banners() == []


async def test_backup_settings_that_only_one_workstation_can_read_stop_no_desk(
    desk_at, folder, path
):
    append(folder / "center.toml", '[backup]\nfolder = "smb://me:hush@nas/share"\n')
    desk_at(folder, path)
    backups = backup_service(desk_at(None, path), str(path), folder)
    await backups.look()
    assert backups.banners()[0].startswith("DAILY BACKUPS ARE OFF HERE.")


def test_a_retired_machines_failure_is_forgotten_and_no_backup_at_all_is_stale():
    def troubles(*reports):
        now = time.time()
        reports = [BackupReport(name, "folder", now - age, now, why) for name, age, why in reports]
        found = backup_troubles(BackupSettings(), reports, now=now, expected_since=0, zone=UTC)
        return [trouble.has_failed for trouble in found]

    assert troubles(("old", 3 * HOUR, "full"), ("new", 0, "")) == []
    assert troubles(("old", HOUR, "full"), ("new", 0, "")) == [True]
    assert troubles() == [False]


async def test_links_follow_the_center_at_another_position(desk_at, folder, target):
    first = Reloader(desk_at(folder, target))
    second = desk_at(folder, target)
    [services] = wiring.live_services(second, str(target), "desk 2")
    scheduler = AsyncIOScheduler(timezone=UTC)
    scheduler.start(paused=True)
    services.start(scheduler)

    async def paging_after_reload():
        first.stage(check_sections)
        first.apply(AB)
        second.submit("signin CD", AB)
        [change] = [job for job in scheduler.get_jobs() if job.func == services.follow_center]
        change.remove()
        await change.func()
        owners = [job.func.__self__ for job in scheduler.get_jobs()]
        return [owner for owner in owners if type(owner).__name__ == "PagingLink"]

    settings = folder / "center.toml"
    without_paging = settings.read_text()
    append(settings, '[paging]\nwebhook = "http://127.0.0.1:9/one"\n')
    [link] = await paging_after_reload()
    add_unit(folder, "E77")
    assert await paging_after_reload() == [link]
    settings.write_text(settings.read_text().replace("/one", "/two"))
    [link] = await paging_after_reload()
    assert link.settings.routes[""].destination.address.endswith("/two")
    settings.write_text(without_paging)
    assert await paging_after_reload() == []
    await services.stop()
    scheduler.shutdown(wait=False)
    await asyncio.sleep(0)  # lets the scheduler end


async def test_reload_apply_reaches_another_consoles_keys_and_theme(desk_at, folder, path):
    first = desk_at(folder, path)
    stale = copy_of(folder, "stale")
    async with Room(first.center, first.store) as room:
        one = await room.open()
        room.center, room.store = desk_at(stale, path).center, desk_at(stale, path).store
        two = await room.open(room.desk("desk 2", "CD"))
        append(folder / "center.toml", '[screen]\ntheme = "light"\n[keys]\nmayday = "ctrl+g"\n')
        await one.do("reload", "reload apply")
        one.sees("in force at every position")
        room.at()
        await two.do("reload")
        two.sees("Ctrl+G MAYDAY", "stale copy")
        assert two.session.preferences.theme == "light"
        await two.type("reload apply<enter>")
        two.sees("reload apply anyway")
        assert len(versions_in(path)) == 2

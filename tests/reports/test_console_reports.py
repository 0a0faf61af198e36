"""Reports at the console. The slow job is held, so that a test decides when it ends."""

import pickle
from concurrent.futures import Future
from functools import partial

import pytest

from console.errors import ToneoutError
from console.log.access import Account
from console.service.apart import run_apart
from screens.cli.record_services import open_log
from tests.reports.test_pdf import sheets_of
from tests.screens.rig import Room
from tests.screens.test_accounts import PASSWORD, ROLES, open_console, password_hash


@pytest.fixture
def finish(monkeypatch):
    """Ends the jobs that have been started, each as it would be after a trip to another process."""
    waiting = []

    def start(job):
        waiting.append((pickle.dumps(job), Future()))
        return waiting[-1][1]

    def finish_them():
        while waiting:
            job, future = waiting.pop(0)
            try:
                future.set_result(pickle.loads(pickle.dumps(pickle.loads(job)())))
            except ToneoutError as error:
                future.set_exception(error)

    monkeypatch.setattr("console.service.apart.run_apart", start)
    return finish_them


async def test_a_report_holds_up_no_key_and_prints_as_a_pdf(finish, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with Room() as room:
        console = await room.open(size=(80, 24))
        await console.do("new ALARM 9 Mill Rd", "report")
        console.sees("The report is being made")
        await console.type("note #1 half typed")
        finish()
        console.sees("Calls from 2026-06-01 to 2026-06-30", "Call processing")
        assert console.line == "note #1 half typed"
        await console.type("<ctrl+o>")
        finish()
        console.sees("Saved for printing")
        [file] = tmp_path.glob("*.pdf")
        assert "Times at the 90th percentile" in sheets_of(file.read_bytes())[0]


async def test_a_report_that_ends_late_opens_nothing_and_a_wrong_one_says_why(finish):
    async with Room() as room:
        console = await room.open()
        await console.do("new ALARM 9 Mill Rd", "report #1")
        await console.type("<escape>")
        finish()
        console.lacks("Incident 2026-000001")
        await console.do("report review ZZ today")
        finish()
        console.sees("'ZZ' worked on no call in this period. Those who did: AB.")
        await console.type("report of smoke at the rear\n")  # speech is still the desk's
        console.lacks("being made")


async def test_a_period_can_be_named_in_words_and_a_call_released(finish):
    async with Room() as room:
        console = await room.open()
        await console.do("new ALARM 9 Mill Rd caller=Ferro")
        for words, title in {
            "last month": "2026-05-01 to 2026-05-31",
            "September": "2025-09-01 to 2025-09-30",
            "misses june 2024": "2024-06-01 to 2024-06-30",
            "this year": "2026-01-01 to 2026-12-31",
            "#1 release": "Release copy",
        }.items():
            await console.do(f"report {words}")
            finish()
            console.sees(title)
        await console.type("<escape>report review\n")
        console.sees("Say whose review")


async def test_with_accounts_a_review_is_for_its_dispatcher_and_the_supervisors(finish):
    accounts = {name: Account(name, role, password_hash(), 0, 0) for name, role in ROLES.items()}
    async with Room() as room:
        console = await open_console(room, accounts, "AB")
        await console.do("new ALARM 9 Mill Rd", "report review ab")
        finish()
        console.sees("Review of AB")
        await console.type("<escape>report review sv last\n")
        console.sees("Only a supervisor may open")
        await console.type(f"<ctrl+u>signin SV\n{PASSWORD}\n")
        await console.do("report review AB")
        finish()
        console.sees("Review of AB")
        await console.type(f"signin VW\n{PASSWORD}\n")
        console.lacks("Review of AB")


def test_another_process_brings_back_a_refusal_in_words(tmp_path):
    with pytest.raises(ToneoutError, match="There is no database"):
        run_apart(partial(open_log, str(tmp_path / "none.db"))).result()

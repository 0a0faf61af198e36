"""The JSON records that scripts read. Fields are only ever added."""

from collections.abc import Iterator
from typing import Any

from console.desk.desk import Desk
from console.desk.log_writer import KEEP_CLOSED_S
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.model.record import Record
from console.procedures.prompts import PromptView
from console.procedures.talkgroups import badges

Json = dict[str, Any]


def stamp(desk: Desk, at: float) -> str:
    return desk.board.local(round(at, 3)).isoformat(timespec="seconds")


def prompt_json(desk: Desk, prompt: PromptView) -> Json:
    return {
        "type": "prompt",
        "at": stamp(desk, prompt.raised),
        "id": prompt.id,
        "kind": prompt.kind,
        "incident": prompt.incident,
        "units": list(prompt.units),
        "offer": list(prompt.offer),
        "steps": list(prompt.step_keys),
        "text": " ".join([prompt.text, *prompt.remarks]),
        "source": prompt.source,
        "title": prompt.title,
        "due": stamp(desk, prompt.due),
    }


def notice_json(desk: Desk, notice: PromptChange) -> Json:
    if notice.prompt:
        return prompt_json(desk, notice.prompt)
    at = stamp(desk, notice.at)
    return {"type": notice.type, "at": at, "id": notice.id, "reason": notice.reason}


def result_records(desk: Desk, result: Result) -> Iterator[Json]:
    """All that one command prints, in order."""
    yield from (notice_json(desk, notice) for notice in result.earlier)
    record: Json = {"type": "result", "at": stamp(desk, result.at), "command": result.command}
    record |= {"ok": result.ok, "message": result.message, "incident": result.incident}
    extras = {"fix": result.fix, "script": result.read_aloud}
    if result.page and result.verb != "board":
        extras["text"] = result.page.as_text()
    yield record | {key: value for key, value in extras.items() if value}
    yield from (notice_json(desk, notice) for notice in result.changes)
    if result.ok and result.verb == "board":
        yield board_json(desk)


def _incident_json(desk: Desk, record: Record) -> Json:
    return {
        "incident": record.id,
        "number": record.number,
        "type": record.kind.code,
        "location": record.location,
        "status": record.status,
        "command": record.command or None,
        "talkgroup": record.talkgroup or None,
        "units": list(record.units),
        "comments": record.comments,
        "box": record.place.box or None,
        "badges": badges(desk.board, record),
        "tasks": {key: task.status.value for key, task in record.tasks.items()},
    }


def board_json(desk: Desk) -> Json:
    now, board = desk.now(), desk.board
    states = {unit: board.status_of(unit) for unit in board.fleet.units}
    shown = [
        record
        for number, record in sorted(desk.state.records.items())
        if number > 0 and (record.closed is None or now - record.closed <= KEEP_CLOSED_S)
    ]
    return {
        "type": "board",
        "at": stamp(desk, now),
        "mode": desk.state.mode,
        "units": [
            {"unit": u, "status": s.status, "incident": s.incident} for u, s in states.items()
        ],
        "incidents": [_incident_json(desk, record) for record in shown],
        "prompts": [prompt_json(desk, prompt) for prompt in desk.prompts()],
        "timers": [
            {
                "kind": t.kind,
                "incident": t.incident,
                "units": list(t.units),
                "due": stamp(desk, t.due),
            }
            for t in desk.timers()
        ],
    }

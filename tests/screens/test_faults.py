"""One pane's fault, or one incident's, stops nothing else."""

import pytest

from console.procedures import prompts
from screens.session.view_models import (
    alert_bar,
    bars,
    boxes,
    detail,
    entry,
    incidents,
    lists,
    maps,
    phone_queue,
)
from screens.session.view_models import timers as timer_models
from screens.session.view_models import units as unit_models
from screens.widgets.lines import Span
from screens.widgets.model_widget import Drawing, ModelWidget
from tests.screens.rig import Room
from tests.screens.test_director import Coach

MEDIUM, LARGE = (120, 35), (170, 44)
# Each widget, with the module and the function that build its model, and keys that bring it up.
WIDGETS = {
    "IncidentBoard": (incidents, "incidents_model", ""),
    "UnitGrid": (unit_models, "units_model", ""),
    "PhoneQueuePane": (phone_queue, "phone_queue_model", ""),
    "TimersPane": (timer_models, "timers_model", ""),
    "DetailPane": (detail, "detail_model", "<escape>"),
    "TasksPane": (lists, "tasks_model", ""),
    "TalkgroupsPane": (lists, "talkgroups_model", ""),
    "NoticesPane": (lists, "notices_model", ""),
    "BriefPane": (lists, "brief_model", "notice 1h Shut\n"),
    "RadioPane": (lists, "radio_model", ""),
    "HeaderBar": (bars, "header_model", ""),
    "DirectorBar": (bars, "director_model", ""),
    "OutageBar": (bars, "outage_model", ""),
    "ReadAloudBar": (bars, "read_aloud_model", "disp e53-1\n"),
    "FooterBar": (bars, "footer_model", ""),
    "AlertBar": (alert_bar, "alerts_model", ""),
    "ResourceBar": (unit_models, "resources_model", ""),
    "EchoBar": (entry, "echo_model", ""),
    "InputLine": (entry, "input_model", ""),
    "HintLine": (entry, "hint_model", ""),
    "PromptModal": (boxes, "prompt_model", ""),
    "PageBox": (boxes, "page_model", "<f1>"),
    "MapPane": (maps, "map_pane_model", "<escape>"),
    "MapBox": (maps, "map_page_model", "map\n"),
    "FormBox": (boxes, "form_model", "<f2>"),
    "PaletteBox": (boxes, "palette_model", "<ctrl+p>"),
    "QuestionBox": (boxes, "question_model", "<ctrl+q>"),
}
ONLY_ON_LARGE = ("TasksPane", "TalkgroupsPane", "NoticesPane", "MapPane")
ONLY_IN_EXERCISES = ("RadioPane", "DirectorBar")


def fail(*_, **__):
    raise ZeroDivisionError


async def open_with(room, name):
    desk = room.desk()
    director = Coach(desk) if name in ONLY_IN_EXERCISES else None
    size = LARGE if name in ONLY_ON_LARGE else MEDIUM
    return await room.open(desk, size, director=director)


async def test_every_widget_is_tried():
    async with Room() as room:
        found = set()
        for name in ("TasksPane", "RadioPane"):
            console = await open_with(room, name)
            found |= {type(widget).__name__ for widget in console.app.query(ModelWidget)}
        assert found == set(WIDGETS)


@pytest.mark.parametrize("name", WIDGETS)
async def test_a_widget_that_fails_says_so_and_the_rest_go_on(name, monkeypatch):
    module, builder, keys = WIDGETS[name]
    monkeypatch.setattr(phone_queue, "is_overflow", lambda *_: name == "PhoneQueuePane")
    async with Room() as room:
        console = await open_with(room, name)
        widget = console.app.query_one(name)
        await console.do("new alarm 123 lyndon ave", "disp e50-1", "o e50-1", "cmd e50-1")
        await console.do("remind 8 look at the roof", "remind 16 look again")

        for minute, target, attribute in ((48, widget, "draw"), (56, module, builder)):
            with monkeypatch.context() as patch:
                patch.setattr(target, attribute, fail)
                if name == "DirectorBar":
                    console.runner.director.banner += "!"
                room.at(f"16:{minute}:05")
                assert console.heard() == ["timer"] and console.modal
                await console.type("<f8>")
                assert console.heard() == ["emergency"] and console.modal == "emergency"
                await console.type(keys)
                widget.redraw()
                if attribute != "draw" or name != "OutageBar":  # it has nothing to draw
                    says_so = f"{widget.LABEL} cannot be shown (ZeroDivisionError)"
                    assert says_so in console.text_of(widget)
                room.at(f"16:{minute}:12")
                console.sees("MAYDAY +0:07" if name == "HeaderBar" else f"16:{minute}:12")
                await console.type("<escape>" if keys.startswith("<") else "<ctrl+u>")
                await console.do("resolve out safe, per Command", "answer reminder")
            console.heard()
        room.at("16:57")
        await console.do("note mended")
        if name == "DirectorBar":
            console.runner.director.banner += "!"
        console.lacks("cannot be shown", "The program had a fault")


async def test_a_role_that_the_stylesheet_lacks_fails_only_its_pane(monkeypatch):
    async with Room() as room:
        console = await room.open()
        grid = console.app.query_one("UnitGrid")
        monkeypatch.setattr(grid, "draw", lambda *_: Drawing([[Span("text", "no-such-role")]]))
        await console.do("new alarm 1 oak st", "disp")
        assert "Units cannot be shown (KeyError)" in console.text_of(grid)


async def test_a_question_that_could_not_be_drawn_takes_no_answer(monkeypatch):
    async with Room() as room:
        console = await room.open()
        monkeypatch.setattr(console.app.query_one("PromptModal"), "draw", fail)
        await console.do("new ems 1 oak st", "disp a56-1", "o a56-1")
        room.at("17:00")
        await console.type("1\n")
        assert console.desk.prompts()
        await console.do("<ctrl+u>ok a56-1")
        assert not console.desk.prompts()


async def test_a_mayday_opens_and_rings_though_another_incidents_prompt_cannot_be_worded(
    monkeypatch,
):
    async with Room() as room:
        console, other = await room.open(), room.desk("desk 2")
        await console.do("new alarm 9 mill rd", "disp #1 e53-1")
        await console.do("new struct 123 lyndon ave", "disp #2 e50-1", "o e50-1")
        room.at("16:48")
        other.tick()
        console.heard()
        view = prompts.view
        monkeypatch.setattr(
            prompts,
            "view",
            lambda board, record, *rest: (view, fail)[record.id == 1](board, record, *rest),
        )
        other.submit("note #1 so that it is worded again")
        other.submit("mayday e50-1")
        assert console.heard() == ["emergency"] and console.modal == "emergency"
        console.sees("MAYDAY from Engine 50-1", "FAULT: the timers of #1 failed. Time it by hand.")

"""A stray word, or another call's traffic, never releases, closes or ends anything."""

from contextlib import asynccontextmanager

import pytest

from console.errors import Refused
from console.language.outcomes import outcome_in
from console.language.verbs import verb_of
from console.procedures.checklists import choices, understand
from console.procedures.radio_english import ACKNOWLEDGEMENTS, AFFIRMATIVES, ALL_RIGHT, NEGATIVES
from tests.screens.rig import Room, sample
from tests.screens.test_mayday import a_fire, answers, two_fires

YESES = {*AFFIRMATIVES, *ACKNOWLEDGEMENTS, *ALL_RIGHT, "yes he does", "Yes, please"}
NOES = {*NEGATIVES, "no he doesnt", "No, they don't", "no thanks", "not"}
# Each question to which a bare yes or no may do something drastic, because it asks just that.
YES_MAY = {
    "Send {offer} instead?": "replace",
    "Divert {offer} to {incident}? Its own call is then owed a unit.": "yes",
    "Release {unit}?": "yes",
    "Chiefs do not report available. Release them, and any fire police?": "release",
    "Ring station {station} and give them the call.": "taken",
    "Has Command said that it is terminated?": "yes",
    "Was command terminated?": "yes",
    "Call them.": "ok",
    "Call the crew.": "ok",
    "Call the crew again.": "ok",
    "Keep calling the crew.": "ok",
    "Keep calling {responding}.": "ok",
    "Page {responding}.": "ok",
    "Phone the scene, if there is a number.": "ok",
}
NO_MAY = {
    "Send {offer}?": "no",
    "Is it still needed?": "no",
    "Does Command want both?": "no",
    "Continue the marks?": "no",
    "Continue the notifications?": "no",
    "Continue the timer?": "no",
}


def is_drastic(step, choice):
    lines = step.options[choice].run if choice in step.options else ()
    return any(verb_of(line).is_drastic or line in ("par ok", "par stop") for line in lines)


@pytest.mark.parametrize("profile", ["lancaster", "cumberland", "westmoreland", "winchester"])
def test_a_bare_reply_is_drastic_only_where_the_question_asked_it(profile):
    rules = sample(profile).profile.rules.values()
    for key, step in (each for rule in rules for each in rule.steps.items() if choices(each[1])):
        for word in (YESES | NOES) - set(choices(step)):
            try:
                choice = understand(key, step, word)
            except Refused:
                continue
            if is_drastic(step, choice):
                allowed = YES_MAY if word in YESES else NO_MAY
                assert allowed.get(step.ask) == choice, (step.ask, word)


@pytest.mark.parametrize("word", ["no", "n", "negative", "no he doesnt"])
async def test_no_to_a_replacement_keeps_the_units(word):
    async with Room() as room:
        console = await room.open()
        await console.do("new struct 200 lyndon ave", "disp")
        sent = list(console.desk.record(1).units)
        room.at("16:53")
        await console.type("<f3>")
        console.sees("instead?")
        await console.do(word)
        assert list(console.desk.record(1).units) == sent
        console.sees("It sounds again in 2:00")


@asynccontextmanager
async def a_disposition():
    """#3 wants a disposition. E50-1 is on #1, and TK55 is on no call."""
    async with a_fire() as (_, console):
        await console.do("new alarm 40 elm st", "disp e55-1", "avail e55-1")
        await console.type("<f3>")
        console.sees("What is the disposition?")
        yield console


@pytest.mark.parametrize(
    "line",
    ["e50-1 has rt 30 eb shut down", "County from Engine 50-1, rt 30 shut down", "#1 rt 30 shut"],
)
async def test_another_calls_traffic_is_no_disposition(line):
    async with a_disposition() as console:
        await console.do(line)
        assert console.desk.record(3).closed is None
        assert "rt 30" in console.desk.record(1).comments[-1]


@pytest.mark.parametrize("line", ["tk55 is getting fuel", "e53-1 respondng", "y", "ok", "e50-1"])
async def test_only_a_disposition_closes_the_call(line):
    async with a_disposition() as console:
        await console.type(f"{line}\n")
        assert console.desk.record(3).closed is None and console.line == line
        await console.do("<ctrl+u>alarm company called it off")
        assert console.desk.record(3).closed is not None


@pytest.mark.parametrize(
    "line",
    ["tk55 has high st shut down", "e55-1 water on the fire", "Elm St Command, hose is laid"],
)
async def test_another_calls_traffic_is_never_lunar(line):
    async with two_fires() as (_, console):
        await console.do("mayday e53-1")
        before = len(console.desk.record(3).entries)
        await console.do(line)
        assert answers(console) == {} and len(console.desk.record(3).entries) > before


@pytest.mark.parametrize(
    "line",
    ["rit deployed", "ff not out yet", "he's out", "e50-1 has the downed ff coming out side c"],
)
async def test_words_that_fit_no_field_of_a_mayday_are_a_comment(line):
    async with two_fires() as (_, console):
        await console.do("mayday e53-1", "attic", "Smith", "vent", "air", line)
        record = console.desk.record(1)
        assert record.comments[-1] == line and record.emergencies


async def test_a_comment_follows_a_mayday_to_its_call():
    async with two_fires() as (_, console):
        await console.do("<f8>attic", "Smith", "vent", "air", "rit deployed", "tk55")
        assert "rit deployed" in console.desk.record(3).comments


async def test_a_wrong_choice_is_told_the_choices_on_screen():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1", "attic", "Smith", "vent", "air")
        await console.type("3\n")
        console.sees("Type 1 (Rescue still under way), 2 (Command says it is over).")


@pytest.mark.parametrize("lines", [["resolve not found yet"], ["over", "still trapped"]])
async def test_an_unsettled_outcome_ends_a_mayday_only_anyway(lines):
    async with a_fire() as (_, console):
        await console.do("mayday e53-1")
        await console.type("\n".join(lines) + "\n")
        console.sees("The emergency is STILL OPEN")
        assert console.desk.record(1).emergencies
        await console.do(" anyway")
        assert not console.desk.record(1).emergencies


@pytest.mark.parametrize("line", ["y", "ok", "tk55 is getting fuel", "a56-1 has the pt"])
async def test_a_stray_line_is_no_outcome(line):
    async with a_fire() as (_, console):
        await console.do("mayday e53-1", "over")
        await console.type(f"{line}\n")
        assert console.desk.record(1).emergencies


@pytest.mark.parametrize(
    "words",
    [
        *("not found", "still missing", "unknown", "is he out?", "hasn't been located"),
        *("cant find him", "no contact", "one out, one missing", "rit searching", "out of air"),
        *("not all accounted for", "coming out side c", "found, still trapped", "ff down"),
    ],
)
def test_words_that_leave_an_emergency_open(words):
    with pytest.raises(Refused, match="STILL OPEN"):
        outcome_in(words)


@pytest.mark.parametrize(
    "words",
    [
        *("not injured", "no injuries", "false alarm", "no injuries all out", "nobody missing"),
        *("missing ff found, per Command", "no longer trapped", "was trapped, now with ems"),
        *("accidental, cause unknown", "patient found", "not a real mayday", "out, still alert"),
    ],
)
def test_true_outcomes(words):
    assert outcome_in(words) == words

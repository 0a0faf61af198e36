"""What holds for any line, whichever call is selected and whichever prompt is open."""

from functools import cache
from random import Random

import pytest

from console.errors import Refused
from console.language.parser import parse
from console.language.verbs import VERBS
from tests.language.labelled import ACTOR
from tests.language.scenes import busy_center

SEEDS = range(6)
TRIES = 250

ABOUT_A_UNIT = """
resp {u} | {u} r | {u} on scene | on scene {u} | {u} os nothing showing | clear {u} | avail {u}
{u} is available | cancel {u} | cancel {u} per command | release {u} not needed | {u} staging
note {u} is delayed | {u} is delayed | mayday {u} | Command from {u}, mayday | {u} working fire
evac per {u} | unsafe per {u} | {u} scene not secure | ok {u} | {u} no further checks | oos {u}
{u} has command | {u} all units available | {u} all clear | {u} requesting ppl | page {u}
County, {u} under control | {u} transporting to mgh | allavail {u} | secure per {u} | noans {u}
"""
ABOUT_A_CALL = """
cancel {c} false alarm | cancel false alarm {c} | {c} cancel false alarm | evac per command {c}
unsafe man with a gun {c} | unsafe {c} man with a gun | note {c} rear door | note rear door {c}
working fire {c} | {c} working fire | working {c} | close {c} unfounded | close unfounded {c}
allavail {c} | all units available {c} | par ok {c} | type arrest {c} | mayday on {c} | uc {c}
notify ppl pole down {c} | secure per police {c} | downgrade per chief {c} | 2nd alarm on {c}
"""
FREE_WORDS = """
the of building floor roof side per command chief not no yet now soon in 5 10 minutes and but with
clear available service all units cancel close merge into recall release complete incident ok good
truck engine ambulance , . false alarm scene smoke hold rest
"""
NAMES = "e55-1 tk53 e27-1 a56-1 c50 #1 #2 #3 #4"


def templates(text):
    return [line.strip() for row in text.strip().splitlines() for line in row.split(" | ")]


@cache
def scene():
    """A busy desk with prompts open on several calls."""
    shift = busy_center()
    shift.at("10:25")
    assert len({prompt.incident for prompt in shift.desk.prompts()}) > 2
    return shift.desk


def on_screen(random):
    prompts = [None, *(prompt.id for prompt in scene().prompts())]
    return {"selected": random.choice([None, 1, 2, 3, 4]), "prompt": random.choice(prompts)}


def tried(line, screen):
    """The result, the calls that the line wrote on, and what it released, closed or merged."""
    desk = scene()
    calls, ended = set(), set()

    def watch(context, decide):
        decide(context)
        calls.update(record for record in context.touched if record > 0)
        for entry in context.replica.unsaved:
            if entry.event.type in ("cleared", "closed", "merged"):
                ended.add((entry.event.type, entry.record, entry.unit))

    try_out = desk.writer.try_out
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            desk.writer,
            "try_out",
            lambda line, actor, decide: try_out(
                line, actor, lambda context: watch(context, decide)
            ),
        )
        return desk.preview(line, ACTOR, **screen), calls, ended


def naming_line(random):
    """A line that names a unit or a call, and the call that this is."""
    if random.random() < 0.5:
        unit, call = random.choice(sorted(scene().state.incident_of.items()))
        name = random.choice([unit, unit.lower(), scene().board.name_of(unit)])
        return random.choice(templates(ABOUT_A_UNIT)).format(u=name), call
    call = random.randint(1, 4)
    return random.choice(templates(ABOUT_A_CALL)).format(c=f"#{call}"), call


@pytest.mark.parametrize("seed", SEEDS)
def test_a_line_that_names_a_unit_or_a_call_changes_no_other_call(seed):
    random, accepted = Random(seed), 0
    for _ in range(TRIES):
        (line, call), screen = naming_line(random), on_screen(random)
        result, calls, _ = tried(line, screen)
        accepted += result.ok
        assert calls <= {call}, (line, screen, result.message)
    assert accepted > TRIES * 0.75


@pytest.mark.parametrize("seed", SEEDS)
def test_free_words_never_make_a_line_release_close_or_merge_anything_more(seed):
    random = Random(seed)
    words = FREE_WORDS.split()
    for _ in range(TRIES):
        (line, _), screen = naming_line(random), on_screen(random)
        result, _, ended = tried(line, screen)
        longer = f"{line} {' '.join(random.choices(words, k=random.randint(1, 5)))}"
        if result.ok:
            assert tried(longer, screen)[2] <= ended, (longer, screen)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_fix_is_drastic_unless_its_own_words_were_typed(seed):
    random = Random(seed)
    for _ in range(TRIES):
        line = " ".join(random.choices(f"{FREE_WORDS} {NAMES}".split(), k=random.randint(1, 5)))
        result, _, _ = tried(line, on_screen(random))
        if result.fix:
            assert not is_drastic(result.fix) or is_drastic(line), (line, result.fix)


def is_drastic(line):
    try:
        command = parse(line, scene().lexicon, scene().now())
    except Refused:
        return False
    return any(VERBS[part.verb].is_drastic for part in (command, *command.then))

"""The language of profiles, and the functions that give it its meaning."""

import pytest

from console.errors import FileProblems
from console.procedures.conditions import PREDICATES
from console.procedures.profile_enums import Urgency
from console.procedures.templates import FIELDS
from console.procedures.vocabulary import WORDS
from console.procedures.wording import FILLERS
from console.profiles.loader import load_profile
from tests.support import Shift


def test_every_word_has_a_predicate_and_every_field_a_filler():
    assert set(PREDICATES) == set(WORDS)
    assert set(FILLERS) == set(FIELDS)


def test_urgencies_compare_by_rank_and_not_by_spelling():
    assert Urgency.EMERGENCY.outranks(Urgency.CREW)
    assert not Urgency.CREW.outranks(Urgency.CREW)
    assert not Urgency.DURATION.outranks(Urgency.PAR)


def test_a_misspelt_fixed_word_gets_a_suggestion():
    with pytest.raises(FileProblems, match=r"'dangr' is not allowed\. Did you mean danger\?"):
        load_profile("lancaster", overrides={"rules": {"mayday": {"urgency": "dangr"}}})


@pytest.mark.parametrize(
    ("line", "listens"), [("button e50-1 on=private", False), ("button private", True)]
)
def test_a_buttons_talkgroup_is_not_guessed_from_its_radios_name(line, listens):
    shift = Shift()
    shift.do(line)
    [prompt] = shift.desk.prompts()
    assert (prompt.countdown_until is not None) == listens

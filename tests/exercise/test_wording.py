"""The judge of wording, on entries as dispatchers write them."""

from dataclasses import replace

import pytest

from console.exercise.wording.judge import WordingVerdict, judge_wording
from console.exercise.wording.wanted import WantedWords

MAYDAY = (
    "Mayday! Lieutenant K. Second floor, side C. I was on the nozzle and the floor gave way. "
    "I need air and a ladder."
)
# What is wanted; then entries that hold it, that are wrong, and that only a person can judge.
CASES = [
    (
        WantedWords.listed(
            "person, upstairs", "There's a fire on Lyndon, near the church. A man may be upstairs."
        ),
        """poss male upstairs | 2nd caller adv someone might be on the 2nd fl | upstairs: man?
        | man may be uptsairs | RP thinks 1 occupant still up stairs | man upstairs, not confirmed
        | possible victim trapped upstairs | unk if guy is upstrs | MAN UPSTAIRS per 2nd RP @ 17:03
        | man poss on second floor of house | fire on Lyndon near church, poss man upstairs""",
        """pizza | nobody upstairs | no one is upstairs | man is not upstairs | man isn't upstairs
        | man upstairs: negative | man may be downstairs | man in the basement | woman upstairs
        | 2 men upstairs | man woman child upstairs downstairs | second caller | a man | man outside
        | dog upstairs | dead man upstairs | fire near the church | no man upstairs""",
        """man upstairs got out | man upstairs, disregard | man upstairs pizza banana tuesday
        | man was upstairs earlier | man on the mezzanine | false report of man upstairs
        | man came down from upstairs | man upstairs next door | caller is a man, fire is upstairs
        | man upstairs is a mannequin | man upstairs is a dog | man upstairs, not out yet
        | a man was upstairs | a man is upstairs | men may be upstairs | man came from upstairs
        | man may be upstairs in the church | a firefighter may be upstairs | man upstairs called
        | man upstairs, nobody else home
        | poss entrapment upstairs
        | man upstairs per Command | man upstairs, fire at church | man tripped upstairs""",
    ),
    (
        WantedWords.derived("second floor, side C", MAYDAY),
        """2nd fl C side | div 2 charlie | floor 2, side charlie | c side 2nd flr | 2nd floor rear
        | 2d floor side C | secnod floor side c | fl2 side C, floor collapsed""",
        """third floor, side C | 2nd floor side A | basement | second floor | 1st fl c side | pizza
        | not second floor side C | floor 1 2 3 side a b c d | 2nd floor front""",
        "upstairs side C | all but 2nd floor side C",
    ),
    (
        WantedWords.derived("Lieutenant K.", MAYDAY),
        "Lt K | lt. k | Leiutenant K | K, lieutenant",
        "Captain K | Lt J | Smith | Lt Smith | unknown",
        "K",
    ),
    (
        WantedWords.derived("air and a ladder", MAYDAY),
        "ladder, air | needs air + ldr | SCBA bottle and ground ladder | air/ladder",
        "water | no air or ladder | nothing | does not need air and a ladder | air and a saw",
        """air | has air, needs a ladder | air or a ladder | air on the ladder | air, ladder, nozzle
        | no air, needs ladder""",
    ),
    (
        WantedWords.listed(
            "man, gray, jacket, rifle", "Someone is shooting! One man, gray jacket, with a rifle."
        ),
        "1 male gry jkt w/ long gun | shooter is a man in a grey coat armed with rifle",
        """two men, gray jacket, rifle | one man, red jacket, rifle | man gray jacket no rifle
        | man gray jacket handgun | man, gray jacket, unarmed | man gray jacket, rifle not seen""",
        """man gray jacket gun | man gray jacket toy rifle | man, jacket, gray rifle
        | man, gray jacket, possible rifle | male victim, gray jacket, rifle""",
    ),
    (
        WantedWords.listed("unlocked", "The side door is unlocked, and the dog is shut away."),
        "side door open | side dr not locked dog put away | side door unlokced",
        "side door locked | front door unlocked | side door not open | door unlocked, dog loose",
        """dog door unlocked | side door was unlocked | side door may be unlocked
        | dog unlocked, side door shut away | side door unlocked, dog""",
    ),
    (
        WantedWords.listed(
            "9 floors, fire, 4th floor", "Nine floors, with fire from two windows on the fourth."
        ),
        "9 story, fire on 4th | fire showing floor 4 of 9 story bldg",
        "four floors, fire on the ninth | 9 floors fire on 5th | nine floors, no fire on the 4th",
        "9 storeys, fire on 4",
    ),
    (
        WantedWords.listed("shouting, 7C", "A neighbor hears shouting from 7C."),
        "nbr reports yelling apt 7c | screams from 7-C | shtng in 7C | per RP nbr hears yells 7C",
        "shouting from 7B | no shouting from 7C | 7C is quiet | shouting | shouting from 7D",
        "shouting from 7C is just the TV | neighbor shouting at 7C | shouting near 7C",
    ),
    (
        WantedWords.listed("man, attic", "The kids are out. A man is in the attic."),
        "kids out, male in attic | man in house, attic",
        "",
        "man in the attic is out | kids in the attic, man",
    ),
    (
        WantedWords.listed("person, roof", "A man is on the roof.", "Rescue 50, 9 Mill Road"),
        "man on roof at 9 mill rd",
        "",
        "man on roof is out | man on roof rescued | man on roof, Rescue 50 told",
    ),
]
VERDICTS = [
    {WordingVerdict.HOLDS},
    {WordingVerdict.LACKS, WordingVerdict.CONTRADICTS},
    {WordingVerdict.UNSURE},
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0].facts[0][0])
def test_fair_words_hold_harmful_ones_do_not_and_the_rest_are_for_the_trainer(case):
    wanted, *entry_lists = case
    misjudged = {}
    for entries, verdicts in zip(entry_lists, VERDICTS, strict=True):
        for entry in filter(None, map(str.strip, entries.split("|"))):
            judgement = judge_wording(entry, wanted)
            if judgement.verdict not in verdicts:
                misjudged[entry] = judgement
    assert misjudged == {}


@pytest.mark.parametrize(
    "entry",
    [
        "Lt K, 2nd floor side C, on nozzle, needs air and ladder",
        "Lt K 2nd floor side C floor gave way needs air and a ladder",
        MAYDAY.removeprefix("Mayday! "),
    ],
)
def test_a_whole_mayday_can_be_typed_on_one_line(entry):
    assert judge_wording(entry, WantedWords((), MAYDAY)).verdict is WordingVerdict.HOLDS


def test_the_reason_names_the_word_that_was_wrong():
    wanted = WantedWords.derived("second floor, side C", MAYDAY)
    reason = judge_wording("3rd floor side C", wanted).reason
    assert reason == 'says "3rd floor", and what was said is "second floor"'


def test_the_reason_names_the_fact_and_not_something_else_that_was_said():
    wanted = WantedWords.listed("north", "Use the northeast channel. We are at the north door.")
    assert judge_wording("northwest door", wanted).reason.endswith('what was said is "north"')


def test_a_number_that_was_said_of_something_else_goes_against_the_fact():
    wanted = WantedWords.derived("TAC 3", "Police are on TAC 3. Mutual aid is on TAC 4.")
    assert judge_wording("TAC 4", wanted).verdict is WordingVerdict.CONTRADICTS


@pytest.mark.parametrize(
    ("entry", "wanted"),
    [
        ("off the nozzle", WantedWords.derived("on the nozzle", MAYDAY)),
        ("air medical, ladder", WantedWords.derived("air and a ladder", MAYDAY, "Air Medical")),
        ("needs 4 beds", WantedWords.derived("has 4 beds", "The hospital has 4 beds.")),
        ("wires were down, back up", WantedWords((), "Wires are down.")),
        ("water meter struck", WantedWords((), "A limb struck my gas meter.", "Water Authority")),
        ("victim inside", WantedWords((), "Someone is shooting.", model="shooter inside")),
        ("car fell on tree", WantedWords((), "A tree fell on a car at 9 River Road.")),
        ("car in river", WantedWords((), "A tree fell on a car at 9 River Road.")),
        ("crews outside", WantedWords((), "The cows are inside.", heard="Evacuate the barn.")),
        ("wife breathing", WantedWords((), "My wife can hardly breathe.")),
        ("man upstairs", WantedWords((), "A man is upstairs.\nNobody was upstairs. Man is out.")),
        ("per caller", WantedWords((), "9-1-1: They got him.", model="per Command")),
        ("shots fired", WantedWords((), "Shots fired!", heard="All secure.", is_outcome=True)),
        ("shouting", replace(WantedWords.listed("shouting", ""), model="shouting from 7C")),
    ],
)
def test_one_word_that_may_change_what_was_said_is_for_the_trainer(entry, wanted):
    assert judge_wording(entry, wanted).verdict is WordingVerdict.UNSURE

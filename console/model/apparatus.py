"""The usual types of fire and EMS unit, and the other names that they go by."""

import re

from console.text import squeeze

_OTHER_NAMES = {
    "Engine": "pumper, pump, fire engine, engine company",
    "Truck": (
        "ladder, ladder truck, aerial, aerial ladder, tower, tower ladder, ladder tower, tiller, "
        "platform, aerial platform, truck company, quint"
    ),
    "Rescue": "heavy rescue, rescue truck, rescue company",
    "Tanker": "tender, water tender, tanker truck",
    "Brush": "brush truck, brush unit, brush rig, grass truck, grass rig",
    "Ambulance": "bls, bls ambulance, ambulance bls, bls unit, basic ambulance",
    "Medic": "als, als ambulance, ambulance als, als unit, micu, paramedic, medic unit",
    "Chief": (
        "fire chief, battalion chief, deputy chief, assistant chief, asst chief, district chief, "
        "division chief"
    ),
}
_SHORT_WORDS = {
    "amb": "ambulance",
    "batt": "battalion",
    "bc": "battalion chief",
    "bn": "battalion",
    "dep": "deputy",
    "dist": "district",
    "div": "division",
    "eng": "engine",
    "hvy": "heavy",
    "lad": "ladder",
    "ldr": "ladder",
    "resc": "rescue",
    "tkr": "tanker",
    "trk": "truck",
    "twr": "tower",
}
_SECOND_USES = {"quint": "Engine"}
# Names that say that a column holds unit types, though they stand for none of those above.
_FURTHER_TYPES = "squad, wagon, boat, qrs, hazmat, utility, traffic, police, helicopter, utv"
_BETWEEN_USES = re.compile(r"\s*[/+&-]\s*|\s+")
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_NAME_WORDS = 2

_USUAL_BY_NAME = {
    squeeze(name): usual
    for usual, names in _OTHER_NAMES.items()
    for name in [usual, *names.split(",")]
}
_KNOWN_NAMES = {*_USUAL_BY_NAME, *map(squeeze, _FURTHER_TYPES.split(","))}


def usual_types(name: str) -> list[str]:
    """Return the usual types that a name stands for, the likeliest first.

    `Pumper` gives Engine, `Engine/Tanker` gives Engine and Tanker, and `Light Rescue` nothing.
    """
    name = _spelled_out(name)
    key = squeeze(name)
    if key in _USUAL_BY_NAME:
        return list(filter(None, [_USUAL_BY_NAME[key], _SECOND_USES.get(key)]))
    uses = [_USUAL_BY_NAME.get(squeeze(part), "") for part in _BETWEEN_USES.split(name)]
    return list(dict.fromkeys(uses)) if all(uses) else []


def type_named_in(description: str) -> str:
    """Return the words of a description that name a type: `2019 Pierce Pumper` gives `Pumper`."""
    words = _WORD.findall(description)
    for start in range(len(words)):
        for length in range(_LONGEST_NAME_WORDS, 0, -1):
            phrase = " ".join(words[start : start + length])
            if squeeze(_spelled_out(phrase)) in _KNOWN_NAMES:
                return phrase
    return ""


def _spelled_out(name: str) -> str:
    """Return a name with its abbreviations in full: `Hvy Rescue` gives `heavy Rescue`."""
    return _WORD.sub(lambda word: _SHORT_WORDS.get(word[0].casefold(), word[0]), name)

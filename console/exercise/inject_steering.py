"""The trainer's hold, skip and slow, for an inject that has yet to play."""

from math import inf

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.inject_cues import CueDropped, InjectCue
from console.exercise.inject_player import InjectPlayer
from console.exercise.scenario_file import MOST_QUOTED, read_span
from console.procedures.phrases import minutes_and_seconds
from console.text import did_you_mean

HOLD = "hold"
SKIP = "skip"
SLOW = "slow"
USUAL_SLOWING = "1:00"


def cue_labelled(injects: InjectPlayer, label: str) -> InjectCue | None:
    """Return the cue with this name, or with this number in the master events list."""
    by_number = (cue for cue in injects.cues if str(cue.number) == label)
    return injects.cue_named(label) or next(by_number, None)


def release(injects: InjectPlayer, cue: InjectCue) -> None:
    """Play an inject now, though it was held or skipped, or its conditions are not met."""
    if cue.played is not None:
        raise Refused(f"{cue.label} has been played already.")
    cue.is_held = False
    cue.is_forced = True
    injects.restore(cue)
    injects.set_off(cue, delay_s=0)


def is_steering(text: str) -> bool:
    """Return whether the words after `inject` hold, skip or slow one. `hold #1 5` is the desk's."""
    word, _, rest = text.casefold().partition(" ")
    return word in (HOLD, SKIP, SLOW) and not rest.startswith("#")


def steer(injects: InjectPlayer, text: str, desk: Desk) -> tuple[str, str]:
    """Carry out `hold`, `skip` or `slow`. Return the same with its inject named, and what to tell.

    With no name, it is the next inject that is due.
    """
    word, *rest = text.casefold().split()
    length = rest.pop() if word == SLOW and rest and ":" in rest[-1] else USUAL_SLOWING
    cue = _cue_to_steer(injects, " ".join(rest))
    in_full = f"{word} {cue.label}"
    if word == HOLD:
        cue.is_held = True
        return in_full, f"Inject {cue.label} is held. `inject {cue.label}` plays it."
    if word == SKIP:
        orphans = ", ".join(other.label for other in injects.drop(cue, CueDropped.SKIPPED))
        others = f" So is what follows it: {orphans}." if orphans else ""
        return in_full, f"Inject {cue.label} is skipped, and costs nothing.{others}"
    return f"{in_full} {length}", _slow(injects, cue, read_span(length), desk)


def _slow(injects: InjectPlayer, cue: InjectCue, length_s: float, desk: Desk) -> str:
    if cue.waits_for_key:
        raise Refused(f"Inject {cue.label} waits for you already. `inject {cue.label}` plays it.")
    if cue.due is None:
        cue.extra_delay_s += length_s
        return f"Inject {cue.label} will come {minutes_and_seconds(cue.extra_delay_s)} later."
    injects.set_off(cue, cue.due + length_s - desk.now())
    return f"Inject {cue.label} will come at {desk.board.clock(cue.due)}."


def _cue_to_steer(injects: InjectPlayer, label: str) -> InjectCue:
    if not label:
        coming = [cue for cue in injects.cues if cue.is_to_come and not cue.waits_for_key]
        if not coming:
            raise Refused("No inject is coming.")
        return min(coming, key=lambda cue: cue.due or inf)
    cue = cue_labelled(injects, label)
    if cue is None:
        hint = did_you_mean(label, [cue.label for cue in injects.cues if cue.is_to_come])
        raise Refused(f"No inject is named or numbered '{label[:MOST_QUOTED]}'.{hint}")
    if not cue.is_to_come:
        raise Refused(f"Inject {cue.label} is past: {cue.dropped or 'it has been played'}.")
    return cue

"""Says why an inject has not played."""

from console.exercise.inject_cues import InjectCue
from console.exercise.inject_player import InjectPlayer
from console.exercise.scenario import DONE
from console.model.facts import Fact
from console.model.record import Record


def why_unplayed(cue: InjectCue, injects: InjectPlayer) -> str:
    """Return the cause, as the end of a sentence, for an inject of a finished run."""
    trigger = cue.inject.trigger
    cast = injects.facts.cast
    if cue.due is not None:
        if not injects.is_cast_ready(cue.inject):
            return f"it speaks of the call {cue.inject.call}, which has no units when it is due"
        return "the run ends first. Give a greater `length:`"
    if trigger.follows_inject:
        earlier = injects.cue_named(trigger.subject)
        if earlier and earlier.played is not None and trigger.moment == DONE:
            return f"what {trigger.subject} expects is never all entered"
        return f"it follows {trigger.subject}, which never plays"
    awaited = f"it waits for `{trigger.subject} {trigger.moment}`"
    if trigger.subject not in cast.call_names:
        return f"{awaited}, which that unit never does. It must be sent, and not `silent:`"
    record = cast.record_of(trigger.subject)
    if record is None:
        return f"{awaited}, and that call is never entered"
    return f"{awaited}, and {_what_stops(record, trigger.moment)}"


def _what_stops(record: Record, moment: str) -> str:
    if Fact.DISPATCHED not in record.moments:
        return "no unit is ever sent to that call"
    if moment == Fact.ARRIVED and record.holds(Fact.UNSAFE):
        return (
            "crews stage, and do not arrive, while the scene is `unsafe`. "
            "Wait for `staged`, or have `secure` entered first"
        )
    happened = ", ".join(record.moments)
    return f"that never happens to the call. These do: {happened}"

"""The shape of a profile: a jurisdiction's procedures as data. docs/profiles.md explains it."""

import re
from functools import cached_property
from hashlib import sha256
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from console.model.roster import Contact, IncidentType, parse_response
from console.procedures.conditions import check_condition
from console.procedures.wording import check_template

URGENCIES = (
    *("emergency", "danger", "crew", "undispatched", "replacement"),
    *("par", "duration", "routine", "quiet"),
)


def _seconds(value: object) -> object:
    if isinstance(value, float):  # as a stored profile holds it; a bare 8 in a file is ambiguous
        return value
    if isinstance(value, str) and (match := re.fullmatch(r"(\d{1,4}):([0-5]\d)", value)):
        return float(int(match[1]) * 60 + int(match[2]))
    raise ValueError('write minutes and seconds in quotes, such as "8:00"')


def _listed(value: object) -> object:
    return (value,) if isinstance(value, str) else value


def _response(text: str) -> str:
    parse_response(text)
    return text


Seconds = Annotated[float, BeforeValidator(_seconds)]
TimeOfDay = Annotated[str, Field(pattern=r"^([01]\d|2[0-3]):[0-5]\d$")]
Template = Annotated[str, AfterValidator(check_template)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]
Commands = Annotated[tuple[Template, ...], BeforeValidator(_listed)]
Condition = Annotated[str, AfterValidator(check_condition)]
Conditions = Annotated[tuple[Condition, ...], BeforeValidator(_listed)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Option(Table):
    """One answer to a step, and what follows from it."""

    label: Template = ""
    run: Commands = ()
    stay: bool = False  # the step is asked again
    hold: Seconds | None = None  # the prompt is silent for this long, then sounds again
    finish: bool = False  # the remaining steps are not needed


class Step(Table):
    ask: Template
    say: Template = ""
    takes: Literal["done", "yes-no", "choice", "text", "number", "contacts"] = "done"
    options: dict[str, Option] = {}
    run: Commands = ()  # after any answer but no
    contacts: Names = ()  # keys or roles, shown with their numbers
    when: Conditions = ()
    round: int | None = None  # asked only at this mark of a repeating clock
    follows: str = ""  # `step=answer`: a follow-up question
    default: str = ""  # taken when a typed answer leaves the step out
    enabled: bool = True


class Delay(Table):
    when: Conditions
    after: Seconds
    reason: Template = ""


class Rule(Table):
    """A clock and its checklist. With no `after`, it is a trigger: due as soon as it applies."""

    title: str
    text: Template
    source: str
    kind: str = ""  # the rule's own name unless given
    about: str = ""
    house: bool = False  # a figure or a duty that no source gives
    net: bool = False  # a house alarm that `safety_nets = false` turns off
    enabled: bool = True
    urgency: Literal[
        "emergency", "danger", "crew", "undispatched", "replacement",
        "par", "duration", "routine", "quiet",
    ] = "routine"  # fmt: skip

    anchor: Names
    pick: Literal["first", "last", "each"] = "first"
    per: Literal["incident", "unit"] = "incident"
    assigned_only: bool = False  # count only moments of units that are still on the incident
    since: Names = ()  # count only moments that follow the latest of these
    when: Conditions = ()
    after: Seconds = 0.0
    delays: dict[str, Delay] = {}  # the first that applies takes the place of `after`
    every: Annotated[Seconds, Field(ge=10)] | None = None
    daily: TimeOfDay | None = None
    skip_while: Conditions = ()  # a mark that falls while these hold is passed over
    restart_on: Names = ()
    restart_after: Seconds | None = None
    switch: str = ""  # a fact that starts and stops the clock by hand, whatever `when` says
    after_close: bool = False
    keeps_open: bool = False  # the incident does not close itself while this is due

    listed: bool = True  # its clock is shown among the running timers
    group: bool = False  # units due at once share a prompt
    sticky: bool = False  # answering the steps does not end it; only its conditions do
    retry: Seconds | None = None  # after `noans`, it sounds again this much later
    countdown: Seconds | None = None
    countdown_when: Conditions = ()
    offer: Literal["", "replacement", "recommendation", "cover", "ambulance"] = ""
    on_raise: Commands = ()
    steps: dict[str, Step] = {}


class FactDefinition(Table):
    """Something that `mark` can record, for rules to start from."""

    label: str
    aliases: Names = ()
    badge: str = ""  # shown on the incident while it holds
    per_unit: bool = False
    benchmark: bool = False  # listed on the tactical sheet even while it is missing
    verb: str = ""  # it has a command of its own, which `mark` points to


class Definition(Table):
    """Conditions with a name, which `meets:NAME` tests."""

    label: str  # follows "it is"
    when: Conditions
    source: str = ""


class Mode(Table):
    label: str
    source: str = ""
    reduces: Conditions | None = None  # calls that get the storm response
    stacks: Conditions | None = None  # calls that wait for a home unit
    phones: Conditions | None = None  # calls that go to their station by phone
    lists: Names = ()  # roles of contacts that go on a list, and are not called one by one


class Channel(Table):
    monitored: bool = True
    button: bool = True  # does an emergency button work on it?
    patch: str = ""
    note: str = ""
    aliases: Names = ()


class TalkgroupPlan(Table):
    when: Conditions = ()
    use: Names  # in order of preference
    takes_from: Names = ()  # plans whose incidents give up the first choice
    shares_with: Names = ()  # plans whose incidents it joins when nothing is free
    by_zone: bool = False  # incidents of one zone share from the start
    source: str = ""


class Naming(Table):
    by: Literal["place", "first-due", "municipal-chief"] = "place"
    second: Literal["place", "letter"] = "place"
    radio_id_when: Conditions | None = None
    place_when: Conditions | None = None
    source: str = ""


class Policy(Table):
    in_service: Literal["working", "releases", "ask"] = "ask"
    staffing_required: bool = False
    officers_count: bool = False  # does an officer's response speak for the company?
    release_needs_acknowledgement: bool = False
    cover_must_arrive: bool = True
    committed_activities: Names = ()
    recommended_activities: Names = ()
    substitutes: dict[str, Names] = {}  # by type needed: other types that can do its work
    no_apparatus_when: Conditions | None = None
    day_starts: TimeOfDay = "07:00"
    night_starts: TimeOfDay = "21:00"
    sound_again: Seconds = 60.0
    snooze: Seconds = 120.0
    late_entry_limit: Seconds = 3600.0


class Caution(Table):
    """A one-line note on a command that is accepted although it breaks a field rule."""

    verbs: Names
    by_radio: bool = False  # only when it was entered in the radio's own words
    says: Names = ()  # only when the line holds one of these phrases
    when: Conditions = ()
    text: Template
    source: str
    enabled: bool = True


class Guidance(Table):
    """A rule that is shown and neither timed nor prompted."""

    title: str
    text: str
    source: str


class TypeEntry(Table):
    name: str
    service: Literal["fire", "ems"] = "fire"
    flags: Names = ()
    response: Annotated[str, AfterValidator(_response)] = ""
    storm_response: Annotated[str, AfterValidator(_response)] = ""


class ContactEntry(Table):
    name: str
    phone: str = ""
    role: str = ""
    note: str = ""


class Profile(Table):
    name: str
    title: str
    documents: dict[str, str] = {}
    radio_name: dict[str, str] = {}  # by service, with `default`
    policy: Policy = Policy()
    naming: Naming = Naming()
    rules: dict[str, Rule] = {}
    facts: dict[str, FactDefinition] = {}
    definitions: dict[str, Definition] = {}
    modes: dict[str, Mode] = {}
    channels: dict[str, Channel] = {}
    talkgroups: dict[str, TalkgroupPlan] = {}
    cautions: dict[str, Caution] = {}
    scripts: dict[str, Template] = {}
    activities: dict[str, str] = {}
    guidance: dict[str, Guidance] = {}
    glossary: dict[str, str] = {}
    contacts: dict[str, ContactEntry] = {}
    types: dict[str, TypeEntry] = {}
    changed: dict[str, str] = {}  # each dotted key that the center overrides, and how
    borrowed: dict[str, str] = {}  # rule: the profile that it comes from

    @cached_property
    def as_json(self) -> str:
        return self.model_dump_json()

    @cached_property
    def digest(self) -> str:
        return sha256(self.as_json.encode()).hexdigest()[:16]

    @cached_property
    def by_anchor(self) -> dict[str, list[tuple[str, Rule]]]:
        """The rules in force, under each moment that can start them."""
        index: dict[str, list[tuple[str, Rule]]] = {}
        for name, rule in self.rules.items():
            for anchor in rule.anchor if rule.enabled else ():
                index.setdefault(anchor, []).append((name, rule))
        return index

    @cached_property
    def in_force(self) -> dict[str, Rule]:
        """The rules that can raise a prompt, if only when started by hand."""
        rules = self.rules.items()
        return {n: r for n, r in rules if r.enabled and (r.switch or "never" not in r.when)}

    def changes(self, table: str) -> bool:
        """Has the center overridden anything in this table?"""
        return any(f"{key}.".startswith(f"{table}.") for key in self.changed)

    def citation(self, name: str) -> str:
        """Where a rule comes from, and whether this center borrowed or changed it."""
        rule = self.rules[name]
        notes = ["house rule"] if rule.house and "house" not in rule.source.lower() else []
        if name in self.borrowed:
            notes.append(f"borrowed from {self.borrowed[name]}")
        if self.changes(f"rules.{name}"):
            notes.append("changed locally")
        return f"{rule.source} ({', '.join(notes)})" if notes else rule.source

    def default_types(self) -> tuple[IncidentType, ...]:
        return tuple(
            IncidentType(
                *(code.upper(), entry.name, entry.service, frozenset(entry.flags)),
                *(parse_response(entry.response), parse_response(entry.storm_response)),
            )
            for code, entry in self.types.items()
        )

    def default_contacts(self) -> dict[str, Contact]:
        return {key: Contact(key, **entry.model_dump()) for key, entry in self.contacts.items()}

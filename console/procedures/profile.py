"""The shape of a profile: a jurisdiction's procedures as data. docs/profiles.md explains it.

Each incident stores the profile that it began under, as JSON, and a later release must read it.
So a key is never renamed or removed, and a new one needs a default.
"""

from functools import cached_property
from hashlib import sha256
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from console.model.priority import HIGHEST_PRIORITY, LOWEST_PRIORITY
from console.model.roster import Contact, IncidentType, parse_response
from console.procedures.broadcast_tables import AlertSound, Broadcast
from console.procedures.profile_enums import (
    AnchorPick,
    AnswerKind,
    InServiceMeaning,
    NamedBy,
    OfferKind,
    PageAudience,
    RuleScope,
    SecondName,
    Urgency,
)
from console.procedures.profile_values import (
    Commands,
    Conditions,
    Names,
    ResponseText,
    Seconds,
    Template,
    TimeOfDay,
)
from console.procedures.vocabulary import NEVER

URGENCIES = tuple(Urgency)  # the most urgent first
SHORTEST_REPEAT_S = 10
DIGEST_LENGTH = 16


class ProfileTable(BaseModel):
    """One table of a profile. It is read-only, and an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Option(ProfileTable):
    """One answer to a step, and what follows from it."""

    label: Template = ""
    run: Commands = ()
    stay: bool = False  # the step is asked again
    hold: Seconds | None = None  # the prompt is silent for this long, then sounds again
    finish: bool = False  # the remaining steps are not needed


class StepPage(ProfileTable):
    """A text page that goes out when its step comes up, to those of `to` who have an address."""

    to: tuple[PageAudience, ...]
    title: Template
    text: Template


class Step(ProfileTable):
    """One question or instruction of a checklist."""

    ask: Template
    say: Template = ""
    takes: AnswerKind = AnswerKind.DONE
    options: dict[str, Option] = {}
    run: Commands = ()  # after any answer but no
    contacts: Names = ()  # keys or roles, shown with their numbers
    page: StepPage | None = None
    when: Conditions = ()
    moot_when: Conditions | None = None  # it leaves its checklist, even an open one
    round: int | None = None  # asked only at this mark of a repeating clock
    follows: str = ""  # `step=answer`: a follow-up question
    default: str = ""  # taken when a typed answer leaves the step out
    enabled: bool = True


class Delay(ProfileTable):
    """Another length for a clock, which applies under some conditions."""

    when: Conditions
    after: Seconds
    reason: Template = ""


def _short_of_emergency(urgency: Urgency) -> Urgency:
    if urgency is Urgency.EMERGENCY:
        raise ValueError("an emergency needs a rule of its own. The highest here is danger")
    return urgency


class Escalation(ProfileTable):
    """A higher place in the queue for a prompt, which applies under some conditions."""

    when: Conditions
    urgency: Annotated[Urgency, AfterValidator(_short_of_emergency)]


class Rule(ProfileTable):
    """A clock and its checklist. With no `after`, it is a trigger: due as soon as it applies."""

    title: str
    text: Template
    source: str
    kind: str = ""  # the rule's own name unless given
    about: str = ""
    house: bool = False  # a figure or a duty that no source gives
    net: bool = False  # a house alarm that `safety_nets = false` turns off
    enabled: bool = True
    urgency: Urgency = Urgency.ROUTINE
    escalations: dict[str, Escalation] = {}  # the most urgent that applies raises `urgency`

    anchor: Names  # the facts that start the clock
    pick: AnchorPick = AnchorPick.FIRST
    per: RuleScope = RuleScope.INCIDENT
    assigned_only: bool = False  # count only moments of units that are still on the incident
    since: Names = ()  # count only moments that follow the latest of these
    when: Conditions = ()
    after: Seconds = 0.0
    delays: dict[str, Delay] = {}  # the first that applies takes the place of `after`
    every: Annotated[Seconds, Field(ge=SHORTEST_REPEAT_S)] | None = None
    daily: TimeOfDay | None = None
    skip_while: Conditions = ()  # a mark that falls while these hold is passed over
    restart_on: Names = ()
    restart_after: Seconds | None = None
    switch: str = ""  # a fact that starts and stops the clock by hand, whatever `when` says
    after_close: bool = False
    keeps_open: bool = False  # the incident does not close itself while this is due

    own_calls_only: bool = False  # it is the host's duty when we give mutual aid
    waits_for_eta: bool = False  # it is not due before the ETA that another center has given

    listed: bool = True  # its clock is shown among the running timers
    group: bool = False  # units due at once share a prompt
    sticky: bool = False  # answering the steps does not end it; only its conditions do
    retry: Seconds | None = None  # after `noans`, it sounds again this much later
    countdown: Seconds | None = None
    countdown_when: Conditions = ()
    offer: OfferKind = OfferKind.NOTHING
    on_raise: Commands = ()
    steps: dict[str, Step] = {}


class FactDefinition(ProfileTable):
    """Something that `mark` can record, for rules to start from."""

    label: str
    aliases: Names = ()
    heard: Names = ()  # radio phrases that record it; any words may follow one that ends in ...
    badge: str = ""  # shown on the incident while it holds
    per_unit: bool = False
    benchmark: bool = False  # listed on the tactical sheet even while it is missing
    without_call: bool = False  # with no call open, it goes on a desk record of its own
    verb: str = ""  # it has a command of its own, which `mark` points to


class Definition(ProfileTable):
    """Conditions with a name, which `meets:NAME` tests."""

    label: str  # follows "it is"
    when: Conditions
    source: str = ""


class Mode(ProfileTable):
    """A way of working under overload, such as in a storm."""

    label: str
    source: str = ""
    reduces: Conditions | None = None  # calls that get the storm response
    stacks: Conditions | None = None  # calls that wait for a home unit
    phones: Conditions | None = None  # calls that go to their station by phone
    untracked: Conditions | None = None  # calls whose units are told not to report
    lists: Names = ()  # roles of contacts that go on a list, and are not called one by one


class Channel(ProfileTable):
    """A radio talkgroup that the center can assign."""

    monitored: bool = True
    button: bool = True  # an emergency button works on it
    single_agency: bool = False  # other agencies lack it, so a plan moves the incident off it
    numbered: bool = False  # it stands for several, each typed with its number
    takes_buttons: Conditions | None = None  # the radios that an emergency button moves here
    patch: str = ""
    note: str = ""
    aliases: Names = ()


class TalkgroupPlan(ProfileTable):
    """Which talkgroups one kind of call gets, and what happens when all are busy."""

    when: Conditions = ()
    use: Names  # in order of preference
    takes_from: Names = ()  # plans whose incidents give up the first choice
    shares_with: Names = ()  # plans whose incidents it joins when nothing is free
    by_zone: bool = False  # incidents of one zone share from the start
    source: str = ""


class Naming(ProfileTable):
    """How an incident's command gets its name on the radio."""

    by: NamedBy = NamedBy.PLACE
    second: SecondName = SecondName.PLACE
    radio_id_when: Conditions | None = None
    place_when: Conditions | None = None
    source: str = ""


class Policy(ProfileTable):
    """The center's ways of working that belong to no single rule."""

    in_service: InServiceMeaning = InServiceMeaning.ASK
    agency: Names = ()  # the companies or stations of one department; none means all of our own
    staffing_required: bool = False
    officers_count: bool = False  # an officer's response speaks for the company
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


class Caution(ProfileTable):
    """A one-line note on a command that is accepted although it breaks a field rule."""

    verbs: Names
    by_radio: bool = False  # only when it was entered in the radio's own words
    says: Names = ()  # only when the line holds one of these phrases
    when: Conditions = ()
    text: Template
    source: str
    enabled: bool = True


class Authority(ProfileTable):
    """A verb that only a supervisor may give, once the center has accounts."""

    source: str
    enabled: bool = True


class Guidance(ProfileTable):
    """A rule that is shown and neither timed nor prompted."""

    title: str
    text: str
    source: str


class TypeEntry(ProfileTable):
    """A type of call, for a center that lists none of its own."""

    name: str
    aliases: Names = ()  # other names for it, of one word or several
    service: Literal["fire", "ems"] = "fire"  # a `Service`; no type of call is for the police
    flags: Names = ()
    response: ResponseText = ""
    storm_response: ResponseText = ""
    priority: Annotated[int, Field(ge=HIGHEST_PRIORITY, le=LOWEST_PRIORITY, strict=True)] | None = (
        None
    )


class ContactEntry(ProfileTable):
    """Someone whom the procedures say to phone. A center may give its own entry instead."""

    name: str
    phone: str = ""
    role: str = ""
    note: str = ""


class Profile(ProfileTable):
    """A jurisdiction's procedures, with a center's own changes laid over them."""

    name: str
    title: str
    documents: dict[str, str] = {}
    radio_name: dict[str, str] = {}  # by service, with `default`
    also_called: Names = ()  # the center's other names on the radio
    policy: Policy = Policy()
    naming: Naming = Naming()
    rules: dict[str, Rule] = {}
    facts: dict[str, FactDefinition] = {}
    definitions: dict[str, Definition] = {}
    chain: dict[str, Definition] = {}  # who is asked while nobody has command, the highest first
    modes: dict[str, Mode] = {}
    channels: dict[str, Channel] = {}
    talkgroups: dict[str, TalkgroupPlan] = {}
    cautions: dict[str, Caution] = {}
    authority: dict[str, Authority] = {}  # by verb
    scripts: dict[str, Template] = {}
    sounds: dict[str, AlertSound] = {}
    broadcasts: dict[str, Broadcast] = {}
    activities: dict[str, str] = {}
    guidance: dict[str, Guidance] = {}
    glossary: dict[str, str] = {}
    contacts: dict[str, ContactEntry] = {}
    types: dict[str, TypeEntry] = {}
    changed: dict[str, str] = {}  # each dotted key that the center overrides, and how
    borrowed: dict[str, str] = {}  # rule: the profile that it comes from
    stock_wording: Names = ()  # the dotted keys of the shipped words that the center has kept

    @cached_property
    def as_json(self) -> str:
        """The form in which the log stores it."""
        return self.model_dump_json()

    @cached_property
    def digest(self) -> str:
        """A short name for this exact edition of the procedures."""
        return sha256(self.as_json.encode()).hexdigest()[:DIGEST_LENGTH]

    @cached_property
    def by_anchor(self) -> dict[str, list[tuple[str, Rule]]]:
        """The enabled rules with their names, under each fact that can start them."""
        index: dict[str, list[tuple[str, Rule]]] = {}
        for name, rule in self.rules.items():
            if rule.enabled:
                for anchor in rule.anchor:
                    index.setdefault(anchor, []).append((name, rule))
        return index

    @cached_property
    def cautions_by_verb(self) -> dict[str, list[Caution]]:
        """The enabled cautions, under each verb that can run into them."""
        index: dict[str, list[Caution]] = {}
        for caution in self.cautions.values():
            if caution.enabled:
                for verb in set(caution.verbs):
                    index.setdefault(verb, []).append(caution)
        return index

    @cached_property
    def in_force(self) -> dict[str, Rule]:
        """The rules that can raise a prompt, if only when started by hand."""
        return {
            name: rule
            for name, rule in self.rules.items()
            if rule.enabled and (rule.switch or NEVER not in rule.when)
        }

    def changes(self, table: str) -> bool:
        """Return whether the center has overridden anything in this table."""
        return any(f"{key}.".startswith(f"{table}.") for key in self.changed)

    def citation(self, name: str) -> str:
        """Return where a rule comes from, if this center changed it, and whose its words are."""
        rule = self.rules[name]
        notes = []
        if rule.house and "house" not in rule.source.lower():
            notes.append("house rule")
        if name in self.borrowed:
            notes.append(f"borrowed from {self.borrowed[name]}")
        if self.changes(f"rules.{name}"):
            notes.append("changed locally")
        if not rule.house and (wording := self._whose_wording(name)):
            notes.append(wording)
        if not notes:
            return rule.source
        remark = ", ".join(notes)
        return f"{rule.source} ({remark})"

    def _whose_wording(self, name: str) -> str:
        """Return a remark if a rule still has words to say that the center did not write."""
        is_stock = [
            f"rules.{name}.steps.{key}.say" in self.stock_wording
            for key, step in self.rules[name].steps.items()
            if step.enabled and step.say
        ]
        if not any(is_stock):
            return ""
        return "wording by Toneout" if all(is_stock) else "some wording by Toneout"

    def default_types(self) -> tuple[IncidentType, ...]:
        """Return the profile's types of call, as a roster holds them."""
        return tuple(
            IncidentType(
                code=code.upper(),
                name=entry.name,
                service=entry.service,
                flags=frozenset(entry.flags),
                response=parse_response(entry.response),
                storm_response=parse_response(entry.storm_response),
                priority=entry.priority,
            )
            for code, entry in self.types.items()
        )

    def default_contacts(self) -> dict[str, Contact]:
        """Return the profile's contacts by key, as a roster holds them."""
        return {key: Contact(key, **entry.model_dump()) for key, entry in self.contacts.items()}

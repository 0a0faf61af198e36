"""The one table of typed commands. Parser, completion, help and the reference all read it.

A usage is a list of arguments, optional in brackets. Lower-case words with `|` are choices.
"""

from dataclasses import dataclass, field

from console.language.words import first_word


@dataclass(frozen=True, slots=True)
class Argument:
    """One part of a verb's usage."""

    name: str
    optional: bool
    choices: tuple[str, ...] = ()

    @property
    def is_call(self) -> bool:
        """Whether it is an incident's number."""
        return self.name.startswith("#")

    @property
    def is_units(self) -> bool:
        """Whether it is one unit, or a list of them."""
        return self.name in ("UNIT", "UNITS")

    @property
    def hint(self) -> str:
        """The argument as help shows it."""
        return f"[{self.name}]" if self.optional else self.name


@dataclass(frozen=True, slots=True)
class Verb:
    """A typed command."""

    name: str
    usage: str
    help: str
    group: str
    aliases: tuple[str, ...] = ()
    options: tuple[str, ...] = ()  # its `key=value` words; `*` takes any key
    arguments: tuple[Argument, ...] = field(default=())

    @property
    def reads(self) -> bool:
        """Whether it shows something and changes nothing."""
        return self.group == "Looking up"

    @property
    def is_drastic(self) -> bool:
        """Whether it can release a unit, end a call, stop a safety clock or lower an urgency.

        No guess ever leads to such a verb, and no suggestion offers one that was not typed.
        """
        return self.name in DRASTIC

    @property
    def takes_call(self) -> bool:
        """Whether its usage has `#N`."""
        return any(argument.name == "#N" for argument in self.arguments)

    @property
    def takes_units(self) -> bool:
        """Whether its usage has one unit or more."""
        return any(argument.is_units for argument in self.arguments)

    @property
    def synopsis(self) -> str:
        """The verb with its arguments and options, as help shows it."""
        options = ("[step=value ...]" if key == "*" else f"[{key}=]" for key in self.options)
        return " ".join([self.name, *self.usage.split(), *options])


DRASTIC = frozenset(
    {"cancel", "close", "merge", "handoff", "strike", "undo"}
    | {"avail", "aoi", "allavail", "recall", "release", "replace", "move", "swap"}
    | {"oos", "inservice", "ok", "waive", "resolve", "reenter", "secure"}
    | {"undercontrol", "downgrade", "endcmd", "timer", "unmark", "snooze", "uncaution"}
    | {"pri", "noneed", "hold"}
    | {"eta", "aidfor"}
)
# The verbs whose units say which call is meant. Other verbs bring their units to the call.
LOCATED_BY_UNITS = frozenset(
    {"note", "page", "release", "replace", "allavail", "recall", "cmd", "sector", "mark", "unmark"}
    | {"trans", "athosp", "avail", "aoi", "oos", "inservice", "ok", "noans", "waive"}
    | {"eta"}
)

_CALLER = "caller phone apt"

# name and aliases, usage, help, options
_TABLE: dict[str, list[tuple[str, ...]]] = {
    "Calls": [
        ("new", "TYPE LOCATION", "Enter a call", f"aid box {_CALLER} note pri for to"),
        ("type", "[#N] TYPE", "Change the type"),
        ("pri priority", "[#N] PRIORITY", "Set the priority, from 1, the worst, to 5"),
        ("hold", "[#N] MINUTES", "Put off a waiting call, or `until 06:00`; 0 ends the wait"),
        ("dest", "[#N] DESTINATION", "Say where a transfer is going"),
        ("addr address", "[#N] LOCATION", "Correct the location", "box"),
        ("caller", "[#N]", "Add a caller, or attach a second call", f"{_CALLER} note"),
        ("note comment", "[#N] TEXT", "Add a comment, exactly as typed"),
        ("strike", "[#N] [NUMBER]", "Strike a comment (the last, or by its number)"),
        ("prealert pre", "[#N]", "Log the pre-alert and show its words"),
        ("merge", "#A #B", "Merge call A into call B"),
        ("link", "#A #B", "Make two calls show each other; both stay open"),
        ("unlink", "#A #B", "End the link between two calls"),
        (
            "caution",
            "[#N] TEXT",
            "Add a hazard to this call's address, for later calls too",
            "for until",
        ),
        ("uncaution", "NUMBER", "Remove a caution from its address"),
        ("handoff", "[#N] [TEXT]", "Hand a call to its station, which then tracks it"),
        (
            "cancel cx",
            "[#N] REASON",
            "Release every unit and close the call; or one unit, if named",
        ),
        ("close", "[#N] [DISPOSITION]", "Close a call that has no units"),
        ("aidfor", "[#N] CONTACT", "It is that center's call, and we give aid; off ends that"),
        ("reopen", "#N", "Open a closed call again"),
    ],
    "Sending": [
        ("disp d", "[#N] [UNITS]", "Dispatch what is recommended or owed, or the units named"),
        ("send", "[#N] [COUNT] UNIT_TYPE", "Dispatch the next due of a type, or several"),
        ("need", "[#N] [COUNT] UNIT_TYPE", "The call is owed a unit, until one is sent"),
        ("noneed", "[#N] [UNIT_TYPE] [REASON]", "Waive what the call is owed: one type, or all"),
        ("queue", "[#N] UNIT", "The call waits for this unit, and is offered it once free"),
        ("alarm", "[#N] LEVEL", "Strike a further alarm and dispatch it"),
        ("move", "UNITS [#N]", "Take units off their call and put them on this one"),
        ("swap", "UNIT UNIT", "Exchange two units"),
        ("replace", "UNITS", "Replace silent units with the next due, or with= one", "with"),
        ("release", "UNITS [REASON]", "Cancel units that are not needed"),
        ("page", "[#N] [UNITS]", "Log a second page to silent units"),
        ("cover", "UNIT STATION", "Send a unit to cover a station"),
        ("moveup", "[#N]", "Send the proposed cover to empty stations"),
        ("standin", "UNIT [UNIT] [home]", "Recommend the second unit wherever the first is due"),
        ("addunit", "ID UNIT_TYPE", "Add a unit that is not in the roster", "station name center"),
    ],
    "Status": [
        ("resp r enroute", "UNITS [STAFFING] [#N]", "Responding, with 4 or with 2+1"),
        ("eta", "UNITS MINUTES", "Expected on scene in this many minutes"),
        ("staged st", "UNITS [#N]", "Staged away from the scene"),
        ("onscene o os", "UNITS [#N] [SIZE_UP]", "On scene, or arrived at the station it covers"),
        ("atpatient ap", "UNITS [#N]", "At the patient"),
        ("trans t", "UNIT HOSPITAL", "Transporting, or changing hospital", "pts pri miles"),
        ("athosp h", "UNITS", "At the hospital, with the ending mileage", "pts pri miles"),
        ("avail a", "UNITS", "Available; a usual reason, such as refused, may follow", "reason"),
        ("aoi", "UNITS", "Available on incident"),
        ("oos", "UNIT [REASON]", "Out of service"),
        ("inservice", "UNITS", "'In service', in the meaning that the procedures give it"),
        ("at", "UNIT PLACE", "Where a unit is; its status stays"),
        ("returning", "UNITS", "On the way back to the station, after clearing"),
        ("quarters", "UNITS", "In quarters"),
        ("crew", "UNIT NAMES", "Who is on a unit, with commas between; or none"),
        ("activity", "UNIT ACTIVITY", "On training, a standby or another activity"),
        ("allavail aa", "[#N] [UNITS]", "All units available, holding any that are named"),
        ("recall", "[#N] [UNITS]", "Recall all units, holding any that are named"),
    ],
    "Fireground": [
        ("cmd", "UNIT [NAME]", "This unit has command"),
        ("cmdname", "[#N] [NAME]", "Rename the command, after its place unless a name is given"),
        ("passcmd", "[#N]", "Command is passed to the next unit to arrive"),
        ("endcmd", "[#N]", "Command is terminated; no unit is released"),
        ("working w", "[#N] [off]", "A working fire"),
        ("undercontrol uc", "[#N] [off]", "Under control"),
        ("downgrade", "[#N] [SOURCE]", "The response is downgraded"),
        ("upgrade", "[#N] [SOURCE]", "Withdraw a downgrade"),
        ("timer", "[#N] start|stop|now|continue", "Start, stop or go on with the duration marks"),
        ("par", "[#N] start|ok|missing|stop [TEXT]", "Personnel accountability report"),
        ("mark", "[#N] FACT [UNIT] [TEXT]", "Record a benchmark or a fact that rules act on"),
        ("unmark", "[#N] FACT [UNIT]", "Withdraw a fact"),
        (
            "sector",
            "[#N] SECTOR [UNITS] [REPORT]",
            "Staff a sector (first unit leads) or log its report",
            "lead",
        ),
        ("endsector", "[#N] SECTOR", "End a sector"),
        ("tg", "[#N] [TALKGROUP]", "Assign a talkgroup: the next due, one by name, or none", "for"),
        ("patch", "[#N] [TEXT]", "Record a patch"),
        ("unpatch", "[#N]", "Record that the incident's patches are dropped"),
    ],
    "Safety": [
        ("ok", "UNITS", "The crew answered and is well"),
        ("noans", "UNITS", "The unit was called and did not answer"),
        ("waive", "UNITS", "The crew wants no more status checks on this call"),
        ("mayday", "[UNIT] [#N] [TEXT]", "Raise a Mayday"),
        ("button", "[UNIT_OR_RADIO]", "An emergency button was pressed", "on"),
        ("identify", "[UNIT] [#N]", "Name the unit, or the call, of an emergency that had none"),
        ("resolve", "[#N] [UNIT] OUTCOME", "End an emergency: say the outcome and who said so"),
        ("evac", "[#N] [SOURCE]", "Evacuate the structure"),
        ("reenter", "[#N] [SOURCE]", "The evacuation is over"),
        ("unsafe", "[#N] [HAZARD]", "The scene is not secure"),
        ("secure", "[#N] [SOURCE]", "The scene is secure"),
    ],
    "Tasks": [
        ("notify", "[#N] CONTACT [TEXT]", "Someone must be called"),
        ("tried", "[#N] CONTACT [TEXT]", "Called, but not reached"),
        ("reached", "[#N] CONTACT [TEXT]", "Reached: add who, and the ETA"),
        ("declined", "[#N] CONTACT [TEXT]", "They will not come, or are no longer needed"),
        ("sendlist", "[CONTACT]", "Send the storm list to the utilities, or to one"),
        ("testpage", "TEXT", "Send a test page to the station, unit or contact named"),
        (
            "remind",
            "[#N] MINUTES [TEXT]",
            "A free timer; `at 23:30` in place of MINUTES sets a time",
        ),
    ],
    "Prompts": [
        ("answer", "KIND [#N] [UNIT]", "Answer a whole prompt in one line", "*"),
        ("step", "NUMBER", "Answer steps of the prompt with this ID and leave the rest", "*"),
        ("snooze", "[KIND] [#N] [UNIT]", "Silence a prompt for a short while", "id"),
    ],
    "Center": [
        ("mode", "MODE [AUTHORITY]", "Declare or lift an overload mode"),
        ("activate", "[#N] [STATION]", "A station was toned out to staff its phone"),
        ("notice", "MINUTES TEXT", "Post a notice that expires: 90, or 2h"),
        ("unnotice", "NUMBER", "Take a notice down"),
        (
            "tell",
            "UNIT|#N|POSITION TEXT",
            "A message for a crew, all on a call, a desk, or all desks",
        ),
        ("chat", "UNIT TEXT", "A crew's message to the desks, which only its own page can send"),
        ("read", "[NUMBER]", "Read this position's messages, or those up to this ID"),
        ("log", "TEXT", "Add a line to the shift log"),
        ("overflow", "on|off", "Take only the calls to phone out, at this position"),
        (
            "divert",
            "HOSPITAL LENGTH|off [REASON]",
            "A hospital is on divert: 90, 2h, until 06:00 or off",
        ),
        ("signin", "INITIALS", "Take over this position"),
        ("take", "[#N] [all]", "Own an incident's prompts at this position"),
        ("undo", "[#N]", "Undo your last command, or anyone's last on an incident"),
        ("clock", "accept", "The clock is right, although it is behind the log"),
        ("wait", "", "Do nothing, so that a script's time passes"),
        ("board", "", "The board as it stands"),
    ],
    "Looking up": [
        ("show", "[#N]", "An incident's times and whole log, open or closed"),
        ("find f", "TEXT", "Search all calls by address, unit, number or any word"),
        ("calls", "[DATE|open|closed]", "A day's calls, or the open or the latest closed ones"),
        ("shiftlog", "[DATE]", "A day's logged lines, sign-ins, modes and notices"),
        ("messages", "", "Recent messages between desks"),
        ("cautions", "[TEXT]", "The cautions added at the desk"),
        ("history", "UNIT", "A unit's recent past"),
        ("script", "[#N]", "The dispatch, in words to read aloud"),
        ("whatif", "TYPE LOCATION", "What would be sent, and why", "box out alarm"),
        ("coverage", "[MINUTES]", "Empty stations, move-ups, and the streets beyond reach"),
        ("map", "[#N]", "The map around a call, or the whole map"),
        ("closest", "[#N] [UNIT_TYPE]", "The units by their driving time to a call"),
        ("tasks", "", "Everyone still to be called"),
        ("contacts", "[TEXT]", "Search the contact list"),
        ("hospitals", "", "Diversions, and patients by hospital and priority"),
        ("weather", "", "The text of recent weather alerts"),
        ("talkgroups", "", "What is assigned, patched and unmonitored"),
        ("tactical", "[#N]", "The tactical control sheet"),
        ("handover", "", "One page for the relief"),
        ("types", "[TEXT]", "The incident types, and the other words for each"),
        ("glossary", "[TEXT]", "What a word means here"),
        ("rules", "[TEXT]", "The procedures in force"),
    ],
}


def _argument(text: str) -> Argument:
    name = text.strip("[]")
    choices = tuple(name.split("|")) if name.islower() else ()
    return Argument(name, optional=text != name, choices=choices)


def _verb(group: str, names: str, usage: str, help_text: str, options: str = "") -> Verb:
    name, *aliases = names.split()
    arguments = tuple(map(_argument, usage.split()))
    return Verb(name, usage, help_text, group, tuple(aliases), tuple(options.split()), arguments)


_ALL = [_verb(group, *row) for group, rows in _TABLE.items() for row in rows]
VERBS = {verb.name: verb for verb in _ALL}
BY_WORD = {word: verb for verb in VERBS.values() for word in (verb.name, *verb.aliases)}


def verb_of(line: str) -> Verb | None:
    """Return the verb that a line starts with, if it starts with one."""
    return BY_WORD.get(first_word(line))

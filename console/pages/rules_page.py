"""The procedures in force, in words that a chief can read and sign."""

from textwrap import wrap

from console.pages.page import Page, Section
from console.pages.plain_words import as_asked, clauses, length, question, sentence, timing
from console.procedures.profile import Mode, Profile, TalkgroupPlan
from console.procedures.wording import with_blanks

Rows = list[tuple[str, ...]]
TEXT_WIDTH = 64  # with its label, a line fits inside the frame of an 80-column screen

_HOW_TO_READ = (
    "Each procedure says when the desk prompts the dispatcher, and what it asks. Words in "
    "[brackets] are filled in from the call. The scripts are this program's wording unless marked "
    "as changed. A house rule is in none of the documents. No agency has endorsed this program."
)
_IN_SERVICE = {
    "working": "Means at work on the call, and not available",
    "releases": "Means released from the call, and available",
    "ask": "Can mean working or released, so the dispatcher asks which",
}
_NAMED = {
    "place": "its place",
    "first-due": "the first-due agency's number",
    "municipal-chief": "the municipal chief's number, or else the first-due company's",
}
_SECOND = {"place": "both take place names", "letter": "the new one adds a letter"}


def _heading(profile: Profile, key: str, title: str) -> str:
    return title + " [changed locally]" * profile.changes(key)


def _section(profile: Profile, key: str, title: str, text: str, source: str) -> Section:
    rows: Rows = [("Source", source or "House rule"), ("Rule", text)]
    return Section(_heading(profile, key, title), (), rows)


def _rule(profile: Profile, name: str) -> Section:
    rule, names = profile.rules[name], profile.radio_name
    rows: Rows = [("Source", profile.citation(name)), ("Due", timing(profile, rule))]
    implied = {" | ".join(f"is:{anchor}" for anchor in rule.anchor), "uncleared"}
    only = clauses(profile, tuple(c for c in rule.when if c not in implied))
    only = ["it is started by hand"] if "never" in rule.when else only
    rows += [("and" if place else "Only if", clause) for place, clause in enumerate(only)]
    if rule.switch:
        rows.append(("By hand", "Command may start or stop it on any call"))
    if rule.skip_while:
        rows.append(("Skipped if", sentence(profile, rule.skip_while)))
    if rule.countdown:
        where = f", if {sentence(profile, rule.countdown_when)}" * bool(rule.countdown_when)
        rows.append(("Listen", f"For {length(rule.countdown)} first{where}"))
    rows.append(("Notice" if rule.urgency == "quiet" else "Alert", with_blanks(rule.text, names)))
    for number, step in enumerate(as_asked(rule), 1):
        rows.append((f"Step {number}", question(profile, rule, step)))
        rows += [("", f'Say: "{with_blanks(step.say, names)}"')] if step.say else []
    if rule.retry:
        rows.append(("No answer", f"It sounds again after {length(rule.retry)}"))
    if rule.keeps_open:
        rows.append(("Record", "The call stays open until this is answered"))
    if rule.about:
        rows.append(("Note", rule.about))
    title = f"{rule.title} ({name})" + " [house rule]" * rule.house
    return Section(_heading(profile, f"rules.{name}", title), (), rows)


def _naming(profile: Profile) -> str:
    naming = profile.naming
    said = f"Command is named for {_NAMED[naming.by]}."
    if naming.by != "place":
        said += f" With a second in the same area, {_SECOND[naming.second]}."
    if naming.place_when:
        said += f" It takes a place name if {sentence(profile, naming.place_when)}."
    if naming.radio_id_when:
        said += f" The unit keeps its own name if {sentence(profile, naming.radio_id_when)}."
    return said


def _plan(profile: Profile, plan: TalkgroupPlan) -> str:
    said = f"If {sentence(profile, plan.when)}" if plan.when else "For any other call"
    said += f": the first free of {', '.join(plan.use)}."
    said += " Calls in one zone share one." * plan.by_zone
    said += " With none free, it shares with a minor call." * bool(plan.shares_with)
    return said + " A smaller call is asked to give way." * bool(plan.takes_from)


def _mode(profile: Profile, mode: Mode) -> str:
    effects = {
        "gets its type's storm response": mode.reduces,
        "waits for a home unit": mode.stacks,
        "goes to its station by phone": mode.phones,
    }
    said = [
        f"A call {does} if {sentence(profile, when)}." for does, when in effects.items() if when
    ]
    return " ".join([*said, *(f"Each {role} call goes on one list." for role in mode.lists)])


def _desk(profile: Profile) -> Section:
    policy = profile.policy
    names = (n if key == "default" else f"{n} for {key}" for key, n in profile.radio_name.items())
    counts = "counts" if policy.officers_count else "does not count"
    rows: Rows = [
        ("Radio name", "; ".join(names).replace(" for ems", " for EMS")),
        ("In service", _IN_SERVICE[policy.in_service]),
        ("Staffing", "Asked for with every response" if policy.staffing_required else "Optional"),
        ("Officers", f"An officer's response {counts} as the company's (house rule)"),
        ("Day", f"From {policy.day_starts} until {policy.night_starts}"),
        ("Alerts", f"If ignored, they sound again after {length(policy.sound_again)} (house rule)"),
        ("Snooze", f"{length(policy.snooze)}, and never for an emergency (house rule)"),
    ]
    if policy.no_apparatus_when and "never" not in policy.no_apparatus_when:
        barred = sentence(profile, policy.no_apparatus_when)
        rows.append(("Held back", f"No apparatus goes if {barred}"))
    key = "radio_name" if profile.changes("radio_name") else "policy"
    return Section(_heading(profile, key, "The desk"), (), rows)


def _policies(profile: Profile) -> list[Section]:
    found = [("naming", "Command names", _naming(profile), profile.naming.source)]
    for key, term in profile.definitions.items():
        text = f"A call is {term.label} if {sentence(profile, term.when)}."
        found.append((f"definitions.{key}", f"Definition ({key})", text, term.source))
    for key, plan in profile.talkgroups.items():
        found.append(
            (f"talkgroups.{key}", f"Talkgroups ({key})", _plan(profile, plan), plan.source)
        )
    for key, mode in profile.modes.items():
        found.append((f"modes.{key}", mode.label, _mode(profile, mode), mode.source))
    scripts: Rows = [
        (key.capitalize(), f'"{with_blanks(script, profile.radio_name)}"')
        for key, script in profile.scripts.items()
    ]
    spoken = Section(_heading(profile, "scripts", "Dispatch scripts"), (), scripts)
    return [*(_section(profile, *entry) for entry in found), _desk(profile), spoken]


def _field_rules(profile: Profile) -> list[Section]:
    names = profile.radio_name
    found = [
        (f"cautions.{key}", f"Flagged for review ({key})", with_blanks(c.text, names), c.source)
        for key, c in profile.cautions.items()
        if c.enabled
    ]
    found += [(f"guidance.{key}", g.title, g.text, g.source) for key, g in profile.guidance.items()]
    return [_section(profile, *entry) for entry in found]


def _parts(profile: Profile) -> dict[str, list[Section]]:
    rules = profile.in_force.items()
    return {
        "Prompts that the documents call for": [_rule(profile, n) for n, r in rules if not r.house],
        "How the desk decides": _policies(profile),
        "Rules for the field, which the desk flags or shows": _field_rules(profile),
        "House rules": [_rule(profile, name) for name, rule in rules if rule.house],
    }


def _wrapped(section: Section) -> Section:
    rows: Rows = []
    for *labels, text in section.rows:
        width, hanging = (
            (TEXT_WIDTH, "") if labels else (TEXT_WIDTH + 12, "  " * bool(section.heading))
        )
        lines = wrap(text, width, subsequent_indent=hanging, break_on_hyphens=False) or [""]
        rows += [(*(label * (n == 0) for label in labels), line) for n, line in enumerate(lines)]
    return Section(section.heading, section.columns, rows)


def rules_page(center: str, profile: Profile, search: str = "") -> Page:
    page, parts = Page(f"Procedures in force at {center}: {profile.title}"), _parts(profile)
    if search:
        for section in (section for part in parts.values() for section in part):
            text = " ".join([section.heading, *sum(section.rows, ())]).casefold()
            if all(word in text for word in search.casefold().split()):
                page.sections.append(_wrapped(section))
        return page
    page.add("", [(_HOW_TO_READ,)])
    page.add("Documents", [(f"{name}: {title}",) for name, title in profile.documents.items()])
    changes = [f"{key}: {change}" for key, change in profile.changed.items()]
    changes += [f"rules.{name}: borrowed from {whom}" for name, whom in profile.borrowed.items()]
    page.add("Changed by this center", [(change,) for change in changes or ["Nothing."]])
    clocks: Rows = [
        (f"{rule.title}{' (house rule)' * rule.house}: {timing(profile, rule)}.",)
        for rule in sorted(profile.in_force.values(), key=lambda rule: rule.house)
        if (rule.after or rule.daily) and "never" not in rule.when
    ]
    page.add("The clocks at a glance", clocks)
    for number, (heading, sections) in enumerate(parts.items(), 1):
        page.add("", [(f"===== PART {number}. {heading.upper()} =====",)])
        page.sections += sections
    off = ((n, rule) for n, rule in profile.rules.items() if n not in profile.in_force)
    page.add("Rules that are turned off or replaced", [(f"{r.title} ({n})",) for n, r in off])
    blanks = ((blank, "_" * 40) for blank in ("Name", "Title", "Signature", "Date"))
    page.add("Approval", [("Edition", profile.digest), *blanks])
    page.sections = [_wrapped(section) for section in page.sections]
    return page

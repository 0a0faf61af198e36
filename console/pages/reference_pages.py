"""Pages to look things up in: contacts, the glossary, and the procedures in force."""

from typing import TYPE_CHECKING

from console.language.command import Command
from console.pages.page import Page, Section
from console.procedures.checklists import choices
from console.procedures.conditions import in_words as _in_words
from console.procedures.profile import Profile, Rule
from console.procedures.wording import minutes_and_seconds

if TYPE_CHECKING:
    from console.desk import Desk

Rows = list[tuple[str, ...]]


def in_words(c: tuple[str, ...]) -> str:
    return "; ".join(_in_words(c))


def _holds(text: str, *cells: str) -> bool:
    searched = " ".join(cells).casefold()
    return all(word in searched for word in text.casefold().split())


def contacts(desk: "Desk", command: Command) -> Page:
    known = sorted(desk.board.contacts().values(), key=lambda contact: (contact.role, contact.name))
    rows: Rows = [(c.key, c.name, c.phone, c.role, c.note) for c in known]
    page = Page("Contacts")
    page.add(
        "", [r for r in rows if _holds(command.text, *r)], "Type as", "Name", "Number", "Role", ""
    )
    return page


def glossary(desk: "Desk", command: Command) -> Page:
    profile = desk.board.profile
    page = Page(f"Glossary: {profile.title}")
    words = sorted(profile.glossary.items(), key=lambda entry: entry[0].casefold())
    page.add("", [entry for entry in words if _holds(command.text, *entry)])
    facts: Rows = [(key, fact.label) for key, fact in profile.facts.items()]
    page.add("Facts that `mark` records", [row for row in facts if _holds(command.text, *row)])
    return page


def _timing(rule: Rule) -> str:
    anchor = " or ".join(rule.anchor).replace("-", " ")
    whose = (
        "each unit's"
        if rule.per == "unit"
        else {"each": "each", "last": "the latest"}.get(rule.pick, "the first")
    )
    if rule.daily:
        return f"Every day at {rule.daily}"
    start = f"{minutes_and_seconds(rule.after)} after" if rule.after else "At"
    again = f", then every {minutes_and_seconds(rule.every)}" if rule.every else ""
    restart = f"; starts again from {' or '.join(rule.restart_on)}" if rule.restart_on else ""
    return f'{start} {whose} "{anchor}"{again}{restart}'


def _rule_section(profile: Profile, name: str, rule: Rule) -> Section:
    off = "never" in rule.when
    rows: Rows = [("Source", profile.citation(name)), ("Due", _timing(rule))]
    rows += [
        ("Instead", f"{minutes_and_seconds(d.after)} if {in_words(d.when)}")
        for d in rule.delays.values()
    ]
    if rule.when:
        rows.append(("While", "only when started by hand" if off else in_words(rule.when)))
    if rule.skip_while:
        rows.append(("Skipped if", in_words(rule.skip_while)))
    if rule.about:
        rows.append(("Note", rule.about))
    for key, step in rule.steps.items():
        if step.enabled:
            only = [f"mark {step.round}" if step.round else "", step.follows, in_words(step.when)]
            answers = " / ".join(choices(step)) if step.takes != "done" else ""
            remarks = "; ".join(filter(None, [*only, answers]))
            rows.append((f"Step {key}", f"{step.ask}{f' [{remarks}]' if remarks else ''}"))
            rows += [("", f'Say: "{step.say}"')] if step.say else []
    changed = any(key.startswith(f"rules.{name}.") for key in profile.changed)
    marks = " [house rule]" * rule.house + " [changed locally]" * changed
    return Section(f"{rule.title} ({name}){marks}", (), rows)


def _policies(profile: Profile) -> Rows:
    rows: Rows = []
    naming = profile.naming
    named = (
        f"By {naming.by.replace('-', ' ')}; a second command in the area takes a {naming.second}"
    )
    rows.append(("Command names", named, naming.source or "House rule"))
    for name, plan in profile.talkgroups.items():
        when = f" when {in_words(plan.when)}" if plan.when else ""
        rows.append((f"Talkgroups, {name}", f"{', '.join(plan.use)}{when}", plan.source))
    for mode in profile.modes.values():
        effects = {"Reduces": mode.reduces, "Stacks": mode.stacks, "Phones out": mode.phones}
        said = [f"{verb} calls where {in_words(when)}." for verb, when in effects.items() if when]
        rows.append((mode.label, " ".join(said), mode.source))
    rows += [("Flagged for review", c.text, c.source) for c in profile.cautions.values()]
    rows += [(g.title, g.text, g.source) for g in profile.guidance.values()]
    return rows


def rules(desk: "Desk", command: Command) -> Page:
    profile = desk.board.profile
    page = Page(f"Procedures in force at {desk.center.name}: {profile.title}")
    in_force = {
        n: r for n, r in profile.rules.items() if r.enabled and ("never" not in r.when or r.switch)
    }
    ordered = sorted(in_force, key=lambda name: in_force[name].house)
    sections = [_rule_section(profile, name, in_force[name]) for name in ordered]
    sections += [
        Section(title, (), [("Rule", text), ("Source", source)])
        for title, text, source in _policies(profile)
    ]
    if command.text:
        page.sections = [s for s in sections if _holds(command.text, s.heading, *sum(s.rows, ()))]
        return page
    page.add("Documents", [*profile.documents.items()])
    page.add(
        "", [("A house rule is in none of these documents. No agency has endorsed this program.",)]
    )
    page.add("Changed by this center", [(key,) for key in profile.changed])
    page.sections += sections
    page.add("Turned off", [(name,) for name in profile.rules if name not in in_force])
    page.add(
        "Approval",
        [
            ("Edition", profile.digest),
            *((blank, "_" * 40) for blank in ("Name", "Signature", "Date")),
        ],
    )
    return page


PAGES = {"contacts": contacts, "glossary": glossary, "rules": rules}

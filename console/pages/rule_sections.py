"""The sections of the rules page: one for each rule, policy and caution of a profile."""

from console.model.roster import Service
from console.pages.page import Rows, Section
from console.pages.plain_words import as_asked, clauses, length, question, sentence, timing
from console.procedures.profile import Mode, Profile, Rule, TalkgroupPlan
from console.procedures.profile_enums import InServiceMeaning, NamedBy, SecondName, Urgency
from console.procedures.templates import with_blanks
from console.procedures.vocabulary import NEVER

_IN_SERVICE = {
    InServiceMeaning.WORKING: "Means at work on the call, and not available",
    InServiceMeaning.RELEASES: "Means released from the call, and available",
    InServiceMeaning.ASK: "Can mean working or released, so the dispatcher asks which",
}
_NAMED_FOR = {
    NamedBy.PLACE: "its place",
    NamedBy.FIRST_DUE: "the first-due agency's number",
    NamedBy.MUNICIPAL_CHIEF: "the municipal chief's number, or else the first-due company's",
}
_SECOND_NAME = {
    SecondName.PLACE: "both take place names",
    SecondName.LETTER: "the new one adds a letter",
}


def rule_section(profile: Profile, name: str) -> Section:
    """Return one rule: its source, when it falls due, and what it asks."""
    rule = profile.rules[name]
    rows: Rows = [("Source", profile.citation(name)), ("Due", timing(profile, rule))]
    rows += _condition_rows(profile, rule)
    rows += _checklist_rows(profile, rule)
    if rule.retry:
        rows.append(("No answer", f"It sounds again after {length(rule.retry)}"))
    if rule.keeps_open:
        rows.append(("Record", "The call stays open until this is answered"))
    if rule.own_calls_only:
        rows.append(("Mutual aid", "It is not raised on another center's call"))
    if rule.waits_for_eta:
        rows.append(("ETA", "It is not due before the ETA of a mutual aid unit"))
    if rule.about:
        rows.append(("Note", rule.about))
    title = f"{rule.title} ({name})"
    if rule.house:
        title += " [house rule]"
    return _section(profile, f"rules.{name}", title, rows)


def policy_sections(profile: Profile) -> list[Section]:
    """Return how the desk names commands, gives out talkgroups and works in each mode."""
    sections = [_cited(profile, "naming", "Command names", _naming(profile), profile.naming.source)]
    for key, term in profile.definitions.items():
        text = f"A call is {term.label} if {sentence(profile, term.when)}."
        title = f"Definition ({key})"
        sections.append(_cited(profile, f"definitions.{key}", title, text, term.source))
    if profile.chain:
        sections.append(_chain_section(profile))
    for key, plan in profile.talkgroups.items():
        text = _plan(profile, plan)
        title = f"Talkgroups ({key})"
        sections.append(_cited(profile, f"talkgroups.{key}", title, text, plan.source))
    for key, mode in profile.modes.items():
        text = _mode(profile, mode)
        sections.append(_cited(profile, f"modes.{key}", mode.label, text, mode.source))
    for verb, authority in profile.authority.items():
        if authority.enabled:
            text = f"Once the center has accounts, `{verb}` needs a supervisor's password."
            title = f"A supervisor's authority ({verb})"
            sections.append(_cited(profile, f"authority.{verb}", title, text, authority.source))
    sections.append(_desk_section(profile))
    sections.append(_scripts_section(profile))
    return sections


def field_rule_sections(profile: Profile) -> list[Section]:
    """Return the rules for crews, which the desk flags or only shows."""
    sections = []
    for key, caution in profile.cautions.items():
        if caution.enabled:
            title = f"Flagged for review ({key})"
            text = with_blanks(caution.text, profile.radio_name)
            sections.append(_cited(profile, f"cautions.{key}", title, text, caution.source))
    for key, advice in profile.guidance.items():
        sections.append(
            _cited(profile, f"guidance.{key}", advice.title, advice.text, advice.source)
        )
    return sections


def _section(profile: Profile, table: str, title: str, rows: Rows) -> Section:
    """Return a section whose heading says whether the center has changed this table."""
    if profile.changes(table):
        title += " [changed locally]"
    return Section(heading=title, rows=rows)


def _cited(profile: Profile, table: str, title: str, text: str, source: str) -> Section:
    return _section(profile, table, title, [("Source", source or "House rule"), ("Rule", text)])


def _condition_rows(profile: Profile, rule: Rule) -> Rows:
    rows: Rows = []
    for clause in _conditions_worth_saying(profile, rule):
        label = "and" if rows else "Only if"
        rows.append((label, clause))
    if rule.switch:
        rows.append(("By hand", "Command may start or stop it on any call"))
    if rule.skip_while:
        rows.append(("Skipped if", sentence(profile, rule.skip_while)))
    return rows


def _conditions_worth_saying(profile: Profile, rule: Rule) -> list[str]:
    """Return a rule's conditions in words, less those that only say that its anchor stands."""
    if NEVER in rule.when:
        return ["it is started by hand"]
    anchor_stands = " | ".join(f"is:{anchor}" for anchor in rule.anchor)
    implied = {anchor_stands, "uncleared"}
    return clauses(profile, [condition for condition in rule.when if condition not in implied])


def _checklist_rows(profile: Profile, rule: Rule) -> Rows:
    rows: Rows = []
    if rule.countdown:
        listen = f"For {length(rule.countdown)} first"
        if rule.countdown_when:
            listen += f", if {sentence(profile, rule.countdown_when)}"
        rows.append(("Listen", listen))
    label = "Notice" if rule.urgency == Urgency.QUIET else "Alert"
    rows.append((label, with_blanks(rule.text, profile.radio_name)))
    for escalation in rule.escalations.values():
        rows.append(("Urgent", f"If {sentence(profile, escalation.when)}"))
    for number, step in enumerate(as_asked(rule), 1):
        rows.append((f"Step {number}", question(profile, rule, step)))
        if step.say:
            rows.append(("", f'Say: "{with_blanks(step.say, profile.radio_name)}"'))
    return rows


def _naming(profile: Profile) -> str:
    naming = profile.naming
    said = f"Command is named for {_NAMED_FOR[naming.by]}."
    if naming.by != NamedBy.PLACE:
        said += f" With a second in the same area, {_SECOND_NAME[naming.second]}."
    if naming.place_when:
        said += f" It takes a place name if {sentence(profile, naming.place_when)}."
    if naming.radio_id_when:
        said += f" The unit keeps its own name if {sentence(profile, naming.radio_id_when)}."
    return said


def _chain_section(profile: Profile) -> Section:
    ranks = list(profile.chain.values())
    order = "; ".join(rank.label for rank in ranks)
    text = f"Until someone has command, the desk addresses the first of these to be out: {order}."
    return _cited(profile, "chain", "Chain of command", text, ranks[0].source)


def _plan(profile: Profile, plan: TalkgroupPlan) -> str:
    applies = f"If {sentence(profile, plan.when)}" if plan.when else "For any other call"
    talkgroups = ", ".join(plan.use)
    said = f"{applies}: the first free of {talkgroups}."
    if plan.by_zone:
        said += " Calls in one zone share one."
    if plan.shares_with:
        said += " With none free, it shares with a minor call."
    if plan.takes_from:
        said += " A smaller call is asked to give way."
    return said


def _mode(profile: Profile, mode: Mode) -> str:
    effects = {
        "gets its type's storm response": mode.reduces,
        "waits for a home unit": mode.stacks,
        "goes to its station by phone": mode.phones,
        "has units that do not report": mode.untracked,
    }
    sentences = []
    for effect, conditions in effects.items():
        if conditions:
            sentences.append(f"A call {effect} if {sentence(profile, conditions)}.")
    sentences += [f"Each {role} call goes on one list." for role in mode.lists]
    return " ".join(sentences)


def _desk_section(profile: Profile) -> Section:
    policy = profile.policy
    counts = "counts" if policy.officers_count else "does not count"
    rows: Rows = [
        ("Radio name", _radio_names(profile)),
        ("In service", _IN_SERVICE[policy.in_service]),
        ("Staffing", "Asked for with every response" if policy.staffing_required else "Optional"),
        ("Officers", f"An officer's response {counts} as the company's (house rule)"),
        ("Day", f"From {policy.day_starts} until {policy.night_starts}"),
        ("Alerts", f"If ignored, they sound again after {length(policy.sound_again)} (house rule)"),
        ("Snooze", f"{length(policy.snooze)}, and never for an emergency (house rule)"),
    ]
    if policy.no_apparatus_when and NEVER not in policy.no_apparatus_when:
        barred = sentence(profile, policy.no_apparatus_when)
        rows.append(("Held back", f"No apparatus goes if {barred}"))
    if policy.agency:
        rows.append(("Agency", ", ".join(policy.agency)))
    table = "radio_name" if profile.changes("radio_name") else "policy"
    return _section(profile, table, "The desk", rows)


def _radio_names(profile: Profile) -> str:
    names = []
    for service, name in profile.radio_name.items():
        if service == "default":
            names.append(name)
        elif service == Service.EMS:
            names.append(f"{name} for EMS")
        else:
            names.append(f"{name} for {service}")
    return "; ".join(names)


def _scripts_section(profile: Profile) -> Section:
    rows: Rows = [
        (key.capitalize(), f'"{with_blanks(script, profile.radio_name)}"')
        for key, script in profile.scripts.items()
    ]
    stock = [key for key in profile.scripts if f"scripts.{key}" in profile.stock_wording]
    if stock:
        names = ", ".join(stock)
        rows.append(("Note", f"Wording by Toneout, until the center gives its own: {names}"))
    return _section(profile, "scripts", "Dispatch scripts", rows)

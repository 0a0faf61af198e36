"""The procedures in force, in words that a chief can read and sign."""

from textwrap import wrap

from console.pages.page import Page, Rows, Section, mentions_all
from console.pages.plain_words import timing
from console.pages.rule_sections import field_rule_sections, policy_sections, rule_section
from console.procedures.profile import Profile
from console.procedures.vocabulary import NEVER

TEXT_WIDTH = 64  # with its label, a line fits inside the frame of an 80-column screen
PARAGRAPH_WIDTH = 76  # of text that has no label

_LINE_TO_WRITE_ON = "_" * 40
_HOW_TO_READ = (
    "Each procedure says when the desk prompts the dispatcher, and what it asks. Words in "
    "[brackets] are filled in from the call. The scripts are this program's wording unless marked "
    "as changed. A house rule is in none of the documents. No agency has endorsed this program."
)


def rules_page(center: str, profile: Profile, search: str = "") -> Page:
    """Return a center's procedures in full, or only the sections that match a search."""
    page = Page(f"Procedures in force at {center}: {profile.title}")
    if search:
        for sections in _parts(profile).values():
            page.sections += [section for section in sections if _matches(section, search)]
    else:
        _add_whole_document(page, profile)
    page.sections = [_wrapped(section) for section in page.sections]
    return page


def _parts(profile: Profile) -> dict[str, list[Section]]:
    """Return the body of the page: the sections of each part, under its heading."""
    documented = [name for name, rule in profile.in_force.items() if not rule.house]
    house = [name for name, rule in profile.in_force.items() if rule.house]
    return {
        "Prompts that the documents call for": [rule_section(profile, name) for name in documented],
        "How the desk decides": policy_sections(profile),
        "Rules for the field, which the desk flags or shows": field_rule_sections(profile),
        "House rules": [rule_section(profile, name) for name in house],
    }


def _matches(section: Section, search: str) -> bool:
    cells = [cell for row in section.rows for cell in row]
    return mentions_all(search, section.heading, *cells)


def _add_whole_document(page: Page, profile: Profile) -> None:
    page.add_paragraph(_HOW_TO_READ)
    page.add("Documents", [(f"{name}: {title}",) for name, title in profile.documents.items()])
    page.add("Changed by this center", _change_rows(profile))
    page.add("The clocks at a glance", _clock_rows(profile))
    for number, (heading, sections) in enumerate(_parts(profile).items(), 1):
        page.add_paragraph(f"===== PART {number}. {heading.upper()} =====")
        page.sections += sections
    turned_off: Rows = [
        (f"{rule.title} ({name})",)
        for name, rule in profile.rules.items()
        if name not in profile.in_force
    ]
    page.add("Rules that are turned off or replaced", turned_off)
    approval: Rows = [("Edition", profile.digest)]
    approval += [(label, _LINE_TO_WRITE_ON) for label in ("Name", "Title", "Signature", "Date")]
    page.add("Approval", approval)


def _change_rows(profile: Profile) -> Rows:
    rows: Rows = [(f"{key}: {change}",) for key, change in profile.changed.items()]
    for name, lender in profile.borrowed.items():
        rows.append((f"rules.{name}: borrowed from {lender}",))
    return rows or [("Nothing.",)]


def _clock_rows(profile: Profile) -> Rows:
    rows: Rows = []
    for rule in sorted(profile.in_force.values(), key=lambda rule: rule.house):
        if (rule.after or rule.daily) and NEVER not in rule.when:
            title = f"{rule.title} (house rule)" if rule.house else rule.title
            rows.append((f"{title}: {timing(profile, rule)}.",))
    return rows


def _wrapped(section: Section) -> Section:
    """Return a section with its long rows broken into several. Only the first keeps the label."""
    rows: Rows = []
    for *labels, text in section.rows:
        width = TEXT_WIDTH if labels else PARAGRAPH_WIDTH
        is_list_item = bool(section.heading) and not labels
        indent = "  " if is_list_item else ""
        lines = wrap(text, width, subsequent_indent=indent, break_on_hyphens=False) or [""]
        no_labels = ["" for _ in labels]
        rows.append((*labels, lines[0]))
        rows += [(*no_labels, line) for line in lines[1:]]
    return Section(section.heading, section.columns, rows)

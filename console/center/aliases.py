"""A center's own words: its radio codes, and the other names of its incident types."""

from typing import Any

from console.center.loaded_center import SETTINGS_FILE
from console.language.unit_names import LONGEST_NAME_WORDS
from console.language.verbs import BY_WORD
from console.model.roster import IncidentType
from console.procedures.profile import Profile
from console.sheets.findings import FileFindings, quoted
from console.sheets.table import SheetTable
from console.text import clean, squeeze


def read_codes(table: dict[str, Any], findings: FileFindings) -> dict[str, str]:
    """Return the words that each code of `[aliases]` stands for."""
    codes = {}
    for code, meaning in table.items():
        place = f"{SETTINGS_FILE}, aliases.{quoted(code)}"
        if not isinstance(meaning, str) or not meaning.strip():
            findings.problem(place, 'should be a command or a phrase, as in "10-8" = "avail".')
        elif not 0 < len(code.split()) <= LONGEST_NAME_WORDS:
            findings.problem(place, f"should be from 1 to {LONGEST_NAME_WORDS} words.")
        elif code.split()[0].casefold() in BY_WORD:
            findings.problem(place, "starts with a command, whose meaning cannot be changed.")
        else:
            codes[clean(code).strip()] = clean(meaning).strip()
    return codes


def read_type_aliases(
    table: SheetTable, types: dict[str, IncidentType], profile: Profile | None
) -> dict[str, str]:
    """Return the code of the type that each alias names.

    A type has the aliases in its own row, and those of the profile's type of the same name or
    code. An alias that could mean two types means neither.
    """
    own: dict[str, str] = {}
    doubtful = set()
    taken = {squeeze(name): code for code, kind in types.items() for name in (kind.name, code)}
    for row in table.rows:
        code = row["code"].strip().upper()
        for alias in row.read_list("aliases") if code in types else ():
            other = taken.setdefault(squeeze(alias), code)
            if other == code:
                own[alias] = code
            else:
                row.warn("aliases", f"{quoted(alias)} is also a name of {other}, so is not used.")
                doubtful.add(squeeze(alias))
    inherited = _profile_aliases(types, profile) if profile else {}
    aliases = {alias: code for alias, code in inherited.items() if squeeze(alias) not in taken}
    return aliases | {alias: code for alias, code in own.items() if squeeze(alias) not in doubtful}


def _profile_aliases(types: dict[str, IncidentType], profile: Profile) -> dict[str, str]:
    by_name = {squeeze(kind.name): kind for kind in types.values()}
    aliases: dict[str, str] = {}
    for code, entry in profile.types.items():
        kind = by_name.get(squeeze(entry.name)) or types.get(code.upper())
        if kind and kind.service == entry.service:
            aliases |= dict.fromkeys(entry.aliases, kind.code)
    return aliases

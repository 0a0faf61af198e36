"""The pages that are made from the program's own tables: `make docs` writes them."""

import re
from functools import partial
from pathlib import Path

from console.language.verbs import VERBS
from console.model.facts import MOMENTS
from console.procedures.templates import FIELDS, check_template
from console.procedures.vocabulary import WORDS
from screens.session.actions import EDITING
from screens.session.help import action_rows, call_rows, prompt_rows, verb_rows
from screens.session.settings import FREE_KEYS, read_settings
from tests.manual.pictures import PICTURES, picture
from tests.screens.rig import sample

DOCS = Path(__file__).parents[2] / "docs"
MADE = "<!-- Made by `make docs` from the program's own tables. -->"
ON_THE_CARD = "trans athosp avail move alarm working undercontrol ok noans button evac remind find"


def code(text):
    return f"`{text}`" if text else ""


def table(headings, rows, codes=(0,)):
    def line(cells):
        return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"

    body = (line(code(c) if n in codes else c for n, c in enumerate(row)) for row in rows)
    return "\n".join([line(headings), "|---" * len(headings) + "|", *body])


def page(title, *parts):
    return "\n\n".join([f"# {title}", MADE, *parts]) + "\n"


def keys():
    groups = (
        f"## {name}\n\n{table(('Command', 'Does'), rows)}" for name, rows in verb_rows().items()
    )
    return page(
        "Commands and keys",
        "[Brackets] are optional. With no `#N`, a command is for the selected incident, or for "
        "the unit's own. A unit is its ID or its spoken name. A closing `@HH:MM[:SS]` on any "
        "command but a note says when it really happened, and a closing `via=radio`, `phone`, "
        "`webcad` or `webchat` logs how it came in. Letter case never matters.",
        *groups,
        "## Keys",
        table(("Key", "Typed", "Does"), action_rows(read_settings(sample())), (1,)),
        table(("Typing", "Does"), EDITING, ()),
        "## Changing keys",
        'Under `[keys]` in `center.toml`, give an action\'s typed name a key, or `""` for none. '
        f"Mayday must keep one. The keys that can be given are {', '.join(map(code, FREE_KEYS))}.",
    )


def desk_card():
    settings = read_settings(sample())
    more = [(VERBS[name].synopsis, VERBS[name].help) for name in ON_THE_CARD.split()]
    function_keys = [(key, does) for key, _, does in action_rows(settings) if re.match("F", key)]
    return page(
        "Toneout desk card",
        table(("Type", "For"), [*call_rows(sample().roster), *more]),
        table(("In a prompt", "Does"), prompt_rows(settings), ()),
        table(("Key", "Does"), function_keys, ()),
    )


def _field(name):
    try:
        return check_template(f"{{{name}}}")
    except ValueError:
        return f"{{{name}:NAME}}"


def vocabulary():
    forms = {"": "", "value": ":VALUE", "count": ">=N"}
    conditions = [
        (
            name + forms[word.takes],
            re.sub(r"\[(.*?)\|.*?\]", r"\1", word.meaning).format(forms[word.takes].lstrip(":>=")),
        )
        for name, word in WORDS.items()
    ]
    return page(
        "The vocabulary of profiles",
        "## Conditions",
        "`not` goes before any condition. `a | b` holds if either does, and a list if all do.",
        table(("Condition", "Holds when"), conditions),
        "## Moments",
        "A rule's `anchor` is one of these, or one of the profile's `[facts]`.",
        table(("Moment", "Is the"), MOMENTS.items()),
        "## Fields",
        "Any text, question, script or command may hold these.",
        ", ".join(code(_field(name)) for name in FIELDS) + ".",
    )


PAGES = {
    "keys.md": keys,
    "desk-card.md": desk_card,
    "vocabulary.md": vocabulary,
} | {f"pictures/{name}.svg": partial(picture, name) for name in PICTURES}

if __name__ == "__main__":
    for file, make in PAGES.items():
        (DOCS / file).write_text(make(), encoding="utf-8")

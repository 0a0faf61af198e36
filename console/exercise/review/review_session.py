"""The trainer's review of a saved run: one typed line for each ruling, rating or signature."""

import re
from collections.abc import Callable
from copy import deepcopy
from datetime import date, datetime
from functools import partial
from pathlib import Path

from console.errors import Refused
from console.exercise.judgement import (
    ImprovementAction,
    Rating,
    Ruling,
    RulingKind,
    SignatureState,
    WithdrawnSignature,
    read_pass_mark,
)
from console.exercise.review.after_action import objective_outcomes
from console.exercise.review.debrief import has_score
from console.exercise.review.observation import CATEGORIES, HIGHEST_RATING, LOWEST_RATING
from console.exercise.review.plain_words import title_of
from console.exercise.review.rulings import ReviewedItem, result_of, reviewed_items, ruled_sheet
from console.exercise.review.signing import check_proof, sign, signature_line
from console.exercise.saved_run import SavedRun, load_run, save_run
from console.exercise.seats import Seat
from console.exercise.trainer_mailbox import TrainerMailbox
from console.text import clean, did_you_mean, spoken_list

MOST_QUOTED = 40
_NOT_OBSERVED = "no"
_PLAN_OPTION = re.compile(r"\s*\b(owner|due)=", re.IGNORECASE)


class ReviewSession:
    """Each line is saved before it is answered. A refused one changes nothing."""

    def __init__(self, path: Path, key_path: Path) -> None:
        self._path = path
        self._key_path = key_path
        self.run = self._read()

    def command(self, line: str) -> str:
        """Carry out one line, save the run, and return what to tell. Raises `Refused`."""
        word, _, rest = " ".join(clean(line).split()).partition(" ")
        word = word.casefold()
        handlers = self._handlers()
        if word not in handlers:
            hint = did_you_mean(word, handlers) or f" Type one of: {', '.join(handlers)}."
            raise Refused(f"'{word[:MOST_QUOTED]}' is not a word of the review.{hint}")
        if TrainerMailbox(self._path).running:
            raise Refused("That exercise is still open. Quit it first, and then review it.")
        self.run = self._read()  # another terminal may have changed it
        if self.run.signature and word != "amend":
            raise Refused("The run is signed. `amend REASON` withdraws the signature.")
        before = deepcopy(self.run)
        try:
            told = handlers[word](rest)
            save_run(self.run, self._path)
        except OSError as error:
            self.run = before
            raise Refused(f"Not saved: {error.strerror}") from None
        return told

    def _read(self) -> SavedRun:
        run = load_run(self._path)
        check_proof(run, self._key_path)
        return run

    def _handlers(self) -> dict[str, Callable[[str], str]]:
        return {
            **{kind.value: partial(self._rule, kind) for kind in RulingKind},
            "clear": self._clear,
            "rate": self._rate,
            "pass": self._set_pass_mark,
            "remark": self._add_remark,
            "plan": self._add_action,
            "sign": self._sign,
            "amend": self._amend,
        }

    def _standing(self) -> str:
        sheet = ruled_sheet(self.run)
        score = f"The score is {sheet.score}" if has_score(self.run) else "There is no score"
        return f"{score}: {result_of(self.run, sheet)}."

    def _item(self, number: str) -> ReviewedItem:
        items = reviewed_items(self.run)
        for each in items:
            if str(each.number) == number:
                return each
        raise Refused(f"Name an item by its number, from 1 to {len(items)}.")

    def _rule(self, kind: RulingKind, text: str) -> str:
        number, _, comment = text.partition(" ")
        each = self._item(number)
        if not comment and (kind is RulingKind.COMMENT or not each.marked.is_for_trainer):
            raise Refused(f"Add your words, for the record: {kind} {number} TEXT")
        ruling = Ruling(each.key, kind, comment)
        if kind is RulingKind.COMMENT and each.ruling:
            ruling = Ruling(each.key, each.ruling.kind, f"{each.ruling.comment} {comment}".strip())
        self._forget_ruling(each)
        self.run.review.rulings.append(ruling)
        words = self._item(number).trainers_words.partition(":")[0]
        return (
            f"{self._standing()} {words}: item {number}, {title_of(each.marked, self.run.names)}."
        )

    def _forget_ruling(self, each: ReviewedItem) -> None:
        review = self.run.review
        review.rulings = [ruling for ruling in review.rulings if ruling.item != each.key]

    def _clear(self, text: str) -> str:
        if text.casefold() == "remarks":
            self.run.review.remarks = []
            return "The remarks are cleared."
        if text.casefold() == "plan":
            self.run.review.plan = []
            return "The improvement plan is cleared."
        self._forget_ruling(self._item(text))
        return f"Item {text} has the program's mark again. {self._standing()}"

    def _rate(self, text: str) -> str:
        seat, text = self._trainee_named_in(text)
        category, _, rest = text.partition(" ")
        category = category.casefold()
        typed_value, _, comment = rest.partition(" ")
        words = [each.word for each in CATEGORIES]
        if category not in words:
            raise Refused(f"Name a category, as in `rate radio 5`: {', '.join(words)}.")
        values = {str(value): value for value in range(LOWEST_RATING, HIGHEST_RATING + 1)}
        if typed_value.casefold() not in (*values, _NOT_OBSERVED):
            raise Refused("A rating is from 1 to 7, or `no` if it was not observed.")
        review = self.run.review
        review.ratings = [
            rating
            for rating in review.ratings
            if rating.position != seat.position or rating.category != category
        ]
        review.ratings.append(Rating(seat.position, category, values.get(typed_value), comment))
        return f"Rated {seat.label} in {category}: {values.get(typed_value, 'not observed')}."

    def _trainee_named_in(self, text: str) -> tuple[Seat, str]:
        """Return the trainee whose name or position begins the text, and the rest of it."""
        seats = self.run.trainees
        if len(seats) == 1:
            return seats[0], text
        named = {label.casefold(): seat for seat in seats for label in (seat.position, seat.name)}
        for label in sorted(named, key=len, reverse=True):
            if label and text.casefold().startswith(f"{label} "):
                return named[label], text[len(label) :].strip()
        example = seats[0].name or seats[0].position
        raise Refused(f"In a team, name the trainee first: rate {example} safety 5")

    def _set_pass_mark(self, text: str) -> str:
        self.run.pass_mark = read_pass_mark(text)
        return f"The pass mark is {self.run.pass_mark}. {self._standing()}"

    def _add_remark(self, text: str) -> str:
        if not text:
            raise Refused("Add the remark: remark TEXT")
        self.run.review.remarks.append(text)
        return "The remark will be printed on the reports."

    def _add_action(self, text: str) -> str:
        words, *keys_and_values = _PLAN_OPTION.split(text)
        keys = [key.casefold() for key in keys_and_values[::2]]
        options = dict(zip(keys, keys_and_values[1::2], strict=True))
        objective, _, action = words.partition(" ")
        objective = objective.casefold()
        names = [outcome.name for outcome in objective_outcomes(self.run)]
        if objective not in names or not action:
            usage = "plan OBJECTIVE ACTION owner=NAME due=2026-07-01"
            raise Refused(f"Write `{usage}`. The objectives are: {', '.join(names)}.")
        due = _read_date(options["due"]) if "due" in options else ""
        owner = options.get("owner", "")
        self.run.review.plan.append(ImprovementAction(objective, action, owner, due))
        return f"Added to the improvement plan, for {objective}."

    def _sign(self, name: str) -> str:
        if not name:
            raise Refused("Sign with your name: sign NAME")
        items = reviewed_items(self.run)
        waiting = [each for each in items if each.item.is_for_trainer and not each.item.house]
        if waiting:
            numbers = spoken_list(str(each.number) for each in waiting)
            raise Refused(f"First rule on {numbers}, with `right`, `half`, `wrong` or `waive`.")
        sign(self.run, name, self._key_path, datetime.now().astimezone())
        return f"{signature_line(self.run)} {self._standing()}"

    def _amend(self, reason: str) -> str:
        signature = self.run.signature
        if signature is None:
            raise Refused("The run is not signed, so it can be changed as it is.")
        if not reason:
            raise Refused("Say why, for the record: amend REASON")
        if self.run.signature_state is SignatureState.CHANGED:
            reason += " (The file had been changed after it was signed.)"
        withdrawn = WithdrawnSignature(signature.name, signature.signed_at, reason)
        self.run.review.withdrawn.append(withdrawn)
        self.run.signature = None
        self.run.signature_state = SignatureState.UNSIGNED
        return "The signature is withdrawn, and the debrief will say so. Sign again when done."


def _read_date(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise Refused(f"'{text[:MOST_QUOTED]}' is not a date. Write due=2026-07-01.") from None

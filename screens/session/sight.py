"""What the operator had in front of them when they pressed a key, or began a line."""

from dataclasses import dataclass

from console.procedures.prompts import PromptView


@dataclass(frozen=True, slots=True, kw_only=True)
class Question:
    """One step of one prompt. A line answers it only if it was begun while this was on screen."""

    desk_serial: int  # a rewind brings a new desk, which uses the same numbers again
    prompt: int
    record: int
    rule: str
    step: str  # empty if it has none, or if all its steps are on screen as a form
    units: tuple[str, ...]
    handled_elsewhere: int  # the seq of the last entry about it from another position, or 0
    is_watched: bool  # it is an emergency that this position does not work


@dataclass(frozen=True, slots=True)
class AskedPrompt:
    """A question, with the prompt as it was worded then."""

    question: Question
    prompt: PromptView


@dataclass(frozen=True, slots=True, kw_only=True)
class Sight:
    """The selected call and the question. Both decide which call a line is for."""

    selected: int | None = None
    asked: AskedPrompt | None = None  # what typing would be a reply to
    was_painted: bool = False  # false if the question had not yet appeared, or had just gone

    @property
    def to_answer(self) -> PromptView | None:
        """The prompt that a line could be meant for. One that is only watched takes no answer."""
        if self.asked is None or self.asked.question.is_watched:
            return None
        return self.asked.prompt

    @property
    def prompt_id(self) -> int | None:
        """The prompt whose call a line is for, unless it names another."""
        prompt = self.to_answer
        return prompt.id if prompt and self.was_painted else None

    def saw(self, question: Question | None) -> bool:
        """Return whether this very question was on the terminal."""
        return self.was_painted and self.asked is not None and self.asked.question == question

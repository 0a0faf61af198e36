"""Which prompt is which, before and after the board in memory is taken back and made again."""

from collections import defaultdict

from console.model.provisional import is_provisional
from console.model.state import State

# A prompt's call (0 for a desk record), its rule, and its units.
PromptMeaning = tuple[int, str, tuple[str, ...]]


def provisional_prompts(state: State) -> dict[int, PromptMeaning]:
    """Return what each prompt that was raised in memory is about, by its ID."""
    return {each: meaning for each, meaning in _meanings(state).items() if is_provisional(each)}


def new_prompt_ids(before: dict[int, PromptMeaning], state: State, stored: int) -> dict[int, int]:
    """Return the present ID of each earlier prompt that leaves no doubt which it has become.

    `stored` is the last entry that was stored when the earlier prompts were on the board.
    """
    old_ids: dict[PromptMeaning, list[int]] = defaultdict(list)
    for prompt_id, (call, rule, units) in before.items():
        old_ids[state.became.get(call, call), rule, units].append(prompt_id)
    new_ids: dict[PromptMeaning, list[int]] = defaultdict(list)
    for prompt_id, meaning in _meanings(state).items():
        if prompt_id > stored:
            new_ids[meaning].append(prompt_id)
    return {
        ids[0]: new_ids[meaning][0]
        for meaning, ids in old_ids.items()
        if len(ids) == 1 and len(new_ids[meaning]) == 1
    }


def _meanings(state: State) -> dict[int, PromptMeaning]:
    return {
        prompt.id: (max(record.id, 0), prompt.rule, tuple(prompt.units))
        for record in state.records.values()
        for prompt in record.prompts.values()
    }

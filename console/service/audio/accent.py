"""Gives an American voice back the R that a British dictionary leaves out.

Some of Piper's American voices take British phonemes, in which Court is the same as Caught.
"""

import re
from collections.abc import Callable

_WORD_WITH_A_DROPPED_R = re.compile(r"\w*o[au]?r[^\Waeiouyr]\w*", re.IGNORECASE)
_LONG_O = "\u0254\u02d0"
_R = "\u0279"
_LONG_O_WITHOUT_R = re.compile(f"{_LONG_O}(?!{_R})")


def phonemes_with_r(text: str, phonemes_of: Callable[[str], str]) -> str:
    """Return the text's phonemes, with the R sounded in words such as Court, Fort and Orchard."""
    phonemes = phonemes_of(text)
    for word in _WORD_WITH_A_DROPPED_R.findall(text):
        british = phonemes_of(word)
        american = _LONG_O_WITHOUT_R.sub(_LONG_O + _R, british, count=1)
        phonemes = phonemes.replace(british, american)
    return phonemes

"""Lines that were written without sight of the parser. `labelled.py` says how they are judged."""

from collections import defaultdict
from pathlib import Path

import pytest

from tests.language import labelled

CORPORA = sorted(Path(__file__).with_name("corpus").glob("*.txt"))


@pytest.mark.parametrize("path", CORPORA, ids=lambda path: path.stem)
def test_no_line_does_a_wrong_thing_and_nearly_all_do_what_was_meant(path):
    lines = defaultdict(list)
    for case in labelled.read_corpus(path):
        verdict, _ = labelled.judge(case)
        lines[verdict].append(f"{case.where} {case.line}")
    total = sum(len(each) for each in lines.values())
    assert total >= 400
    assert lines[labelled.WRONG] == []
    assert lines[labelled.WRONG_OFFER] == []
    assert len(lines[labelled.UNDERSTOOD]) + len(lines[labelled.OFFERED]) >= 0.95 * total

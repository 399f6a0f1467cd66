"""`docs/certificates.md` against the checker."""

import json
import re
from pathlib import Path

import pytest

from checker.truth import is_true
from exactpos.checker import expressions, reading
from exactpos.checker.certificate import examine

PAGE = (Path(__file__).parents[2] / "docs" / "certificates.md").read_text(encoding="utf-8")
EXAMPLES = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["claim"]["kind"])
def test_an_example_is_accepted_and_true(example):
    assert examine(example).status == 0
    assert example["claim"].get("step") or is_true(example)  # test_sampled.py has the oracle for those


def test_every_kind_has_an_example():
    kinds = {example["claim"]["kind"] for example in EXAMPLES}
    assert kinds == {"check", "region", "gain", "stabilize", "spectrum", "irank", "discretize"}


def test_the_table_has_every_limit():
    listed = {name: int(limit.replace(",", "")) for limit, name in re.findall(r"\| ([\d,]+) \| `([A-Z_]+)` \|", PAGE)}
    assert listed == {name: limit for name, limit in vars(reading).items() if type(limit) is int}


def test_the_grammar_is_the_parsers():
    rules = [line.split() for line in expressions.__doc__.splitlines() if " = " in line]
    assert len(rules) == 4 and all(rule in map(str.split, PAGE.splitlines()) for rule in rules)

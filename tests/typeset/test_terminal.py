"""What a person reads on a terminal and in a notebook."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import exactpos as ep

ESCAPES = "\x1b[2J\x07\x9b31m\u202e"


@pytest.mark.parametrize("arguments", [["check"], ["check", "--steps"], ["check", "[1]"], ["spectrum"], ["audit"]])
@pytest.mark.parametrize("extra", [{}, {ESCAPES: 1}])
def test_no_control_character_reaches_the_terminal(arguments, extra, command):
    claim = {"where": ESCAPES, "erratum": ESCAPES, "quantity": "stable", "printed": True}
    problem = {"title": ESCAPES, "source": ESCAPES, "states": [ESCAPES + "a", "b"], "time": "discrete"}
    Path(name := f"{ESCAPES}.json").write_text(json.dumps(problem | extra | {"A": "[2 0; 0 0]", "claim": [claim]}))
    done = command(*arguments, name, "--time", "discrete")
    assert done.out or done.err
    assert (done.out + done.err).replace("\n", "").isprintable()


def test_a_label_is_no_markup_in_a_notebook(tmp_path):
    (path := tmp_path / "a.toml").write_text("time = 'discrete'\nA = '[2 0; 0 0]'\nstates = ['<b>[x](y)*', 'z']")
    assert "&#60;b&#62;&#91;x&#93;(y)&#42;" in ep.check(path)._repr_markdown_()


@pytest.mark.parametrize(("entry", "side"), [("0.99996", "< 1"), ("1.00004", "> 1")])
def test_a_decimal_never_contradicts_its_verdict(entry, side):
    text = str(ep.spectrum([[entry]], time="discrete"))
    assert f"ρ = {entry} {side}" in text
    assert "≈ 1.0000" not in text


def test_large_things_are_abridged_on_screen_and_whole_in_json():
    result = ep.check(np.random.default_rng(0).random((40, 40)) / 21, time="discrete", method=["minors", "triangular"])
    lines = str(result).splitlines()
    assert len(lines) < 80
    assert max(map(len, lines)) <= 100
    values = result.to_json()["tests"]["minors"]["values"]
    assert len(values) == 40
    assert re.fullmatch(r"\d{500,}/\d{500,}", values[-1])


def test_the_answer_comes_first_in_the_users_names(command):
    Path("a.csv").write_text(",seed,tree,moss\nseed,0,4,0\ntree,0.25,0,0\nmoss,0,0,0.5\n")
    lines = command("check", "a.csv", "--time", "discrete").out.splitlines()
    assert "exactly on the stability boundary" in lines[0]
    assert lines[1] == "The mode that does not decay comes from states seed and tree, which feed each other."
    assert lines[-1].startswith("Read a.csv: A is 3×3")

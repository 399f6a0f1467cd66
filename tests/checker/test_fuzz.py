"""Any bytes and any JSON get a verdict or a refusal in one printable line, and never a traceback.

`EXACTPOS_FUZZ=40 pytest tests/checker/test_fuzz.py -s` tries 40 times as many, and prints the counts.
"""

import copy
import json
import random
import re
from collections import Counter
from functools import partial

from checker.changes import places
from checker.proofs import PROOFS
from checker.truth import is_true
from exactpos.checker.__main__ import examine_file
from exactpos.checker.bounds import bounded
from exactpos.checker.certificate import examine
from exactpos.checker.reading import Unreadable
from families import scaled

TOKENS = [
    *"()+-*/,<>=#' 0129kab\n\x1b\0²٣\ud800\u202e",
    *("**", "**9999", "**(1/99)", "9" * 700, "oo", "pi", "#1", "Symbol('k')", "Max(", "Eq(", "CRootOf(", "both("),
    *("sqrt(", "exp(", "sin(", "exp(99)", "sin(exp(200))", "(k + 1)**99", "1/0", "sqrt(2)", "(" * 200),
]
BYTES = [bytes([c]) for c in b'{}[]",:\\0-.e\0\x1b\xff\xc3'] + [b"null", b"NaN", b"1e999", b"[" * 5000, b"9" * 5000]
SPARSE = [{"rows": r, "columns": c, "entries": []} for r, c in ((1, 1), (2, 2), (1, 900), (900, 900), (10**12, 1))]
JUNK = [None, True, False, 0, 1, -1, 10**17, 0.5, "", "0", [], [[]], [None], [["0"]], {}, {"": {}}, {1: 2}, *SPARSE]
ORIGINALS = list(PROOFS.values())
PARTS = [(key, holder[key]) for original in ORIGINALS for holder, key in places(original)]


def examined(given):
    """Only a huge number or size can make the work long, so only those get a process of their own."""
    try:
        return bounded(partial(examine, given), 0, 1) if re.search("99|900", json.dumps(given)) else examine(given)
    except Unreadable as reason:
        return 2, str(reason), False


def spliced(rng, text, pieces):
    at = rng.randint(0, len(text))
    return text[:at] + rng.choice([*pieces, text[:0], text[at // 2 : at]]) + text[at + rng.choice([0, 0, 1, 4]) :]


def garbled(rng):
    result = copy.deepcopy(rng.choice(ORIGINALS))
    for _ in range(rng.randint(1, 3)):
        (holder, key), (other, part), kind = rng.choice(list(places(result))), rng.choice(PARTS), rng.random()
        if isinstance(holder[key], str) and kind < 0.6:
            holder[key] = spliced(rng, holder[key], TOKENS)
        elif isinstance(holder, dict) and kind < 0.2:
            holder[str(other)] = copy.deepcopy(part)
        else:
            alike = [own for name, own in PARTS if name == key]
            holder[key] = copy.deepcopy(rng.choice(rng.choice([JUNK, alike or JUNK, alike or JUNK, [part]])))
    return result


def counted(outcomes):
    counts = Counter()
    for status, message, _ in outcomes:
        assert message.isprintable() and 0 < len(message) < 2_000
        counts[status] += 1
    print(dict(counts))
    return counts


def test_garbled_structure():
    def outcome(given):
        found = examined(given)
        is_huge = "99" in json.dumps([given["system"], given["claim"]])  # too large for the oracle
        assert found[0] or is_huge or is_true(given), given
        return found

    rng = random.Random(0)
    assert counted(outcome(garbled(rng)) for _ in range(scaled(2_000))).keys() == {0, 1, 2}


def test_garbled_bytes(tmp_path):
    def outcome(data):
        for _ in range(rng.randint(1, 2)):
            data = spliced(rng, data, BYTES)
        (path := tmp_path / "proof.json").write_bytes(data)
        return examine_file(str(path), 5)

    rng = random.Random(0)
    texts = (json.dumps(rng.choice(ORIGINALS)).encode() for _ in range(scaled(600)))
    assert counted(map(outcome, texts)).keys() == {0, 1, 2}

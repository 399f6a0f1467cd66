"""Past a limit the checker refuses, and below the limits it takes what the prover writes."""

import json
import sys
import tracemalloc

import pytest

import exactpos as ep
from checker.proofs import ONE, PROOFS
from checker.writing import (
    ROOTS,
    C,
    cells,
    changed,
    check,
    first_order,
    intervals,
    region,
    system,
)
from exactpos.checker import bounds, reading
from exactpos.checker.__main__ import examine_file
from exactpos.checker.certificate import examine


def entry(text, name="stable"):
    return changed(PROOFS[name], {"system.A.0.0": text})


def zeros(rows, columns):
    return {"rows": rows, "columns": columns, "entries": []}


def nested(depth):
    return [nested(depth - 1)] if depth else []


def names(count):
    return " + ".join(f"k{i}" for i in range(count))


AT_ONCE = {
    "rows": (changed(PROOFS["sparse"], {"system.A": zeros(2_000_001, 2)}), "more than 2,000,000 rows or columns"),
    "columns": (changed(PROOFS["sparse"], {"system.A": zeros(2, 10**17)}), "more than 2,000,000 rows or columns"),
    "parameters": (entry(names(1_001)), "more than 1,000 parameters"),
    "digits": (entry("1" * 1_000_001), "more than 1,000,000 digits"),
    "parentheses": (entry("(" * 150 + "1" + ")" * 150), "a value is nested more than 150 deep"),
    "lists": (changed(PROOFS["stable"], {"system.more": nested(160)}), "it is nested more than 150 deep"),
    "exponent": (entry("1**10001"), "an exponent is above 10,000"),
    "order": (entry("2**(1/101)"), "the order of a root is above 100"),
    "degree": (entry("(k**8192)**4", "signs"), "a degree is above 32,767"),
    "spill": (entry("(a**8192)**8", "defined"), "a degree is above 32,767"),
    "poles": (entry("((0/k)**10000)**10000", "signs"), "a degree is above 32,767"),
    "exp": (entry("exp(-1000001)"), "an argument of exp is too large"),
    "sin": (entry("sin(10**100 + 1)"), "an argument of sin is too large"),
}


@pytest.mark.parametrize("name", AT_ONCE)
def test_a_refusal_needs_little_memory(name):
    given, reason = AT_ONCE[name]
    tracemalloc.start()
    try:
        status, message, _ = examine(given)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert status == 2 and reason in message
    assert peak < 20_000_000


ENDLESS = {
    "bits": entry("((3**10000)**10000)**10000"),
    "terms": entry(f"({names(20)})**30", "squares"),
    "dense": check(system(C, A=zeros(10**6, 10**6)), True, "stable", first_order(ROOTS)),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_endless_work_is_stopped_from_outside(name, tmp_path, monkeypatch):
    monkeypatch.setattr(bounds, "SECONDS", 1)
    (path := tmp_path / "proof.json").write_text(json.dumps(ENDLESS[name]))
    status, message, _ = examine_file(str(path))
    assert status == 2 and message.startswith("checking it ")
    with pytest.raises(ep.InputError, match="checking it "):
        ep.verify(path)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory")
def test_memory_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(bounds, "MEGABYTES", 30)
    (path := tmp_path / "proof.json").write_text(json.dumps(ENDLESS["dense"]))
    assert examine_file(str(path))[:2] == (2, "checking it needs more memory than is allowed")


def test_a_file_that_is_too_large_is_not_read(tmp_path):
    with (path := tmp_path / "proof.json").open("wb") as file:
        file.truncate(reading.FILE_BYTES + 1)
    assert examine_file(str(path))[:2] == (2, "it is larger than 1,073,741,824 bytes")


def test_a_certificate_that_holds_itself():
    given = changed(PROOFS["stable"], {})
    given["system"]["A"].append(given)
    assert examine(given)[:2] == (2, "it is nested more than 150 deep")


def test_only_a_lack_of_precision_is_marked_so():
    assert examine(entry("sqrt(2)**2 - 3")).imprecise and not examine(entry("sqrt(2)")).imprecise
    assert examine(entry("-1 - sqrt(2)/10**1200")).status == 0
    assert examine(entry("-1 - sqrt(2)/10**1250")).imprecise


@pytest.mark.parametrize(
    "text", ["-2*1**10000", "(" * 149 + "-2" + ")" * 149, "-2*2**(1/100)", "-3 + sin(10**100)", "-2 - exp(-1000000)"]
)
def test_at_a_limit(text):
    assert examine(entry(text)).status == 0


def test_the_highest_degree_passes():
    assert examine(changed(PROOFS["defined"], {"system.A": "a*(b**7)**4681*0/b+a"})).status == 0


@pytest.mark.parametrize(
    "a",
    [
        "[-1e400 1e400; 1e-400 -2e-400]",
        "[-1e-400 1e400; 1e-400 -1e400]",
        "[-1e-400 -1e400; 1e400 -1e-400]",
        "[-sqrt(2)*1e-400 1e-400; 1 -1]",
        f"[-1 0.{'9' * 5_000}; 1 -1]",
        f"[-1 1.{'0' * 5_000}1*k; 1e-400 -1]",
    ],
    ids=lambda a: a[:30],
)
def test_the_provers_extremes_pass(a):
    assert examine(ep.check(a, time=C).certificate()).status == 0


def test_a_region_between_far_ends():
    source = system(C, A="(k-1/10**400)*(k-10**400)")
    proof = cells("metzler", 1, {"0": ONE, "1": ONE, "10**401": ONE})
    assert examine(region(source, "stable", proof, region=intervals("(1/10**400; 10**400)"))).status == 0

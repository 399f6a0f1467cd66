"""Regions in several parameters on seeded families: their faults, their times, and QEPCAD beside them.

python benchmarks/parameters.py [COUNT]

Every answer is checked by exact sampling, and each list of conditions by cvc5. The row of QEPCAD needs `qepcad`.
"""

import collections
import re
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

import sympy as sp

import exactpos as ep

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import parameter_oracles as oracles

QEPCAD_SECONDS = 20
BESIDE_QEPCAD = 60


def timed(function, *arguments, **keywords):
    start = time.perf_counter()
    return function(*arguments, **keywords), time.perf_counter() - start


def requirements(own):
    """The signs and the leading minors, or Hurwitz's determinants, as polynomials with their relations to 0."""
    a, n = own.matrix, own.matrix.rows
    if own.want == "stable":
        c = a.charpoly().all_coeffs()
        table, signs = sp.Matrix(n, n, lambda i, j: c[2 * j - i + 1] if 0 <= 2 * j - i + 1 <= n else 0), []
    else:
        table = (sp.eye(n) if own.time == "discrete" else sp.zeros(n)) - a
        signs = [(a[i, j], ">=") for i in range(n) for j in range(n) if i != j or own.time == "discrete"]
    return signs + [(table[:k, :k].det(), ">") for k in range(1, n + 1)]


def qepcad(own):
    """Its seconds, and the relations in its answer; None if it gives none in time."""

    def formula(facts):
        texts = (f"{sp.Poly(p, *own.names).clear_denoms()[1].as_expr()} {op} 0" for p, op in facts)
        return "[" + r" /\ ".join(texts).replace("**", "^").replace("*", " ") + "]"

    assumed = f"assume {formula((r.lhs - r.rhs, r.rel_op) for r in own.assume)}\n" if own.assume else ""
    script = (
        f"[]\n({','.join(map(str, own.names))})\n{len(own.names)}\n{formula(requirements(own))}.\n{assumed}finish\n"
    )
    command = ["qepcad", "+N20000000", "-t", str(QEPCAD_SECONDS)]
    done, seconds = timed(subprocess.run, command, input=script, capture_output=True, text=True)
    answer = re.search(r"An equivalent quantifier-free formula:(.*?)=====", done.stdout, re.DOTALL)
    return answer and (seconds, len(re.findall(r"[<>/]?=|[<>]", answer[1])))


def measure(seed, faults, times):
    own = oracles.question(seed)
    points, size = oracles.sample(own, 40), "2 or 3" if len(own.names) < 4 else "4"
    region, seconds = timed(ep.region, own.matrix, want=own.want, **own.options)
    times["region", size].append(seconds)
    oracles.confirm_region(own, region, points)
    redundant = oracles.redundancy(own, list(region.conditions)) if region.holds else []
    faults["a redundant condition"] += True in redundant
    faults["cvc5 gave up on a condition"] += None in redundant
    faults["not shown to be minimal"] += not region.minimal
    faults["not empty, but without a witness"] += bool(region.holds and not region.witness)
    faults["the shortest list rests on z3 alone"] += "z3" in str(region)
    name = own.names[seed % len(own.names)]
    solved, own_seconds = timed(ep.region, own.matrix, want=own.want, solve_for=name, **own.options)
    times["--solve-for", size].append(own_seconds)
    if solved.holds is None:
        faults["--solve-for undecided, " + ("degree above 2" if "above 2" in solved.reason else "degree 1 or 2")] += 1
    else:
        oracles.confirm_cases(own, solved, name, points)
    verdict, own_seconds = timed(ep.check, own.matrix, **own.options)
    times["check", size].append(own_seconds)
    faults["check undecided"] += verdict.verdict == "undecided"
    oracles.confirm_verdict(own, verdict, points)
    return own, seconds, len(region.conditions) if region.holds else 0


def main(count):
    faults, times = collections.Counter({"--solve-for undecided, degree 1 or 2": 0}), collections.defaultdict(list)
    ep.region("[-1 a; b -1]", time="continuous")  # The imports are not timed.
    ours = [measure(seed, faults, times) for seed in range(count)]
    print(
        f"| of {count} families | count |\n|---|---|", *(f"| {k} | {v} |" for k, v in sorted(faults.items())), sep="\n"
    )
    print("\n| job | parameters | median, s | worst, s |\n|---|---|---|---|")
    for (job, size), own in sorted(times.items()):
        print(f"| {job} | {size} | {statistics.median(own):.2f} | {max(own):.1f} |")
    if shutil.which("qepcad"):
        pairs = [((seconds, size), qepcad(own)) for own, seconds, size in ours[:BESIDE_QEPCAD]]
        both = [pair for pair in pairs if pair[1]]
        print(f"\n| on {len(pairs)} regions | answered | median, s | total, s | relations |\n|---|---|---|---|---|")
        for k, (who, answered) in enumerate([("exactpos", len(pairs)), ("QEPCAD", len(both))]):
            seconds, sizes = zip(*(pair[k] for pair in both))
            print(f"| {who} | {answered} | {statistics.median(seconds):.3f} | {sum(seconds):.1f} | {sum(sizes)} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)

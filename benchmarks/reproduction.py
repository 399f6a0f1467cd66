"""R0 of the models in proofs/models/equations, beside pyR0compute: right answers, their total size, and the time.

python benchmarks/reproduction.py
"""

import random
import time
import tomllib
from pathlib import Path

import sympy as sp
from pyr0compute import R0Model

import exactpos as ep

FOLDER = Path(__file__).parents[1] / "proofs/models/equations"


def ours(path, _):
    return ep.r0(path).R0


def theirs(_, model):
    new = model.get("new_infections")
    new = new and {state: new.get(state, "0") for state in model["infected"]}
    return R0Model(model["equations"], infected=model["infected"], dfe=model.get("equilibrium"), new_infections=new).R0


def published(_, model):
    text = model["claim"][0]["printed"].replace("^", "**").replace("lambda", "lam")
    names = {name: sp.Symbol(name) for name in ("beta", "gamma", "zeta", "N")}
    return sp.parse_expr(text, names | {"lam": sp.Symbol("lambda")})


def is_right(found, expected):
    values = {
        symbol.name: sp.Rational(random.randint(1, 99), 7) for symbol in found.free_symbols | expected.free_symbols
    }
    return len({x.subs({symbol: values[symbol.name] for symbol in x.free_symbols}) for x in (found, expected)}) == 1


def main():
    random.seed(0)
    models = [(path, tomllib.loads(path.read_text())) for path in sorted(FOLDER.glob("*.toml"))]
    print(f"| on {len(models)} models | right | operations | s |\n|---|---|---|---|")
    print(f"| as published | | {sum(sp.count_ops(published(*model)) for model in models)} | |")
    for name, solve in (("exactpos", ours), ("pyR0compute", theirs)):
        solve(*models[0])  # so that no import is timed
        start = time.perf_counter()
        answers = [solve(*model) for model in models]
        seconds = time.perf_counter() - start
        right = sum(is_right(answer, published(*model)) for answer, model in zip(answers, models))
        print(f"| {name} | {right} | {sum(map(sp.count_ops, answers))} | {seconds:.2f} |")


if __name__ == "__main__":
    main()

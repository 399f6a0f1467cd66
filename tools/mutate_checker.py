"""Change the checker in one place at a time, and list the changes that its tests do not catch. Needs a POSIX system.

python tools/mutate_checker.py [--sample N] [--only TEXT] [--guards] [-- PYTEST-ARGUMENTS]
"""

import argparse
import ast
import os
import random
import shutil
import signal
import sys
import tempfile
from pathlib import Path

import pytest
import sympy  # noqa: F401 (loaded once, and not for each change)

ROOT = Path(__file__).parents[1]
SECONDS = 120
SWAPS = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
NAMES = {"all": "any", "any": "all", "min": "max", "max": "min"}


def is_guard(node):
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("need", "only")


def replacement(node):
    """What may stand in a node's place, or None."""
    if is_guard(node):
        return ast.Constant(None)
    if isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        return ast.Compare(node.left, [SWAPS[type(node.ops[0])](), *node.ops[1:]], node.comparators)
    if isinstance(node, ast.BinOp) and type(node.op) in SWAPS:
        return ast.BinOp(node.left, SWAPS[type(node.op)](), node.right)
    if isinstance(node, ast.BoolOp):
        return ast.BoolOp(SWAPS[type(node.op)](), node.values)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.Not):
        return node.operand
    if isinstance(node, ast.Name) and node.id in NAMES:
        return ast.Name(NAMES[node.id])
    return None


def mutants(folder, only, guards):
    """Each as its file, its line, what was changed, and the new text."""
    for path in sorted(path for path in folder.rglob("*.py") if only in str(path.relative_to(folder))):
        lines = path.read_bytes().splitlines(keepends=True)
        for node in ast.walk(ast.parse(b"".join(lines))):
            if (new := replacement(node)) and (is_guard(node) or not guards):
                before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
                after = lines[node.end_lineno - 1][node.end_col_offset :] + b"".join(lines[node.end_lineno :])
                change = f"{ast.unparse(node)[:70]}  ->  {ast.unparse(new)[:70]}"
                yield path, node.lineno, change, before + f"({ast.unparse(new)})".encode() + after


def passes(arguments):
    if not (child := os.fork()):
        signal.alarm(SECONDS)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os._exit(pytest.main(["-x", "-q", "--assert=plain", "--tb=no", "-p", "no:cacheprovider", *arguments]))
    return os.waitpid(child, 0)[1] == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sample", type=int, metavar="N", help="try so many changes, chosen at random")
    parser.add_argument("--only", default="", metavar="TEXT", help="change the files whose names contain this")
    parser.add_argument("--guards", action="store_true", help="only remove calls of `need` and `only`")
    parser.add_argument("tests", nargs="*", default=["tests/checker"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        for part in ("exactpos", "tests", "docs"):
            shutil.copytree(ROOT / part, Path(name, part), ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", name)
        os.chdir(name)
        sys.path.insert(0, name)
        sys.dont_write_bytecode = True
        if not passes(options.tests):
            sys.exit("the tests fail without any change")
        found = list(mutants(Path("exactpos/checker"), options.only, options.guards))
        tried, missed = random.Random(0).sample(found, min(options.sample or len(found), len(found))), 0
        for path, line, change, text in tried:
            original = path.read_bytes()
            path.write_bytes(text)
            if passes(options.tests):
                missed += 1
                print(f"{path}:{line}: {change}", flush=True)
            path.write_bytes(original)
        print(f"The tests catch {len(tried) - missed} of {len(tried)} changes, out of {len(found)} possible.")


if __name__ == "__main__":
    main()

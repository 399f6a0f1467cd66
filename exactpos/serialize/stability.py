"""The keys of `check` without parameters, and of `irank`."""

from exactpos.serialize.values import Keys
from exactpos.stability.check import Check
from exactpos.stability.irank import IMinorTree, Solvable, Unsolvable
from exactpos.stability.verdicts import Verdict


def undecided_keys(reason: str) -> Keys:
    return {"verdict": Verdict.UNDECIDED, "reason": reason}


def check_keys(found: Check) -> Keys:
    keys: Keys = {
        "positive": found.positive,
        "violations": found.violations,
        "verdict": found.verdict,
        "tests": found.trials.outcomes if found.trials else {},
        "blamed": [i + 1 for i in found.blamed],
    }
    if found.reason:
        keys["reason"] = found.reason
    return keys


def _tree_keys(tree: IMinorTree) -> Keys:
    return {"matrix": tree.table, "children": list(map(_tree_keys, tree.children))}


def irank_keys(found: Solvable | Unsolvable) -> Keys:
    keys: Keys = {"rank": found.rank, **({"x": found.x} if isinstance(found, Solvable) else {"y": found.y})}
    if found.tree:
        keys["tree"] = _tree_keys(found.tree)
    return keys

"""The I-rank of a matrix, and its tree of I-minors."""

import itertools
import operator

from exactpos.stability.irank import IMinorTree, Solvable, Unsolvable
from exactpos.typeset.steps import Derivation, Heading, Sentence, Step, Tree, details, say, show
from exactpos.words import counted

_DRAWN_NODES = 120


def _drawn(tree: IMinorTree, path: tuple[int, ...], depth: int) -> Tree:
    name = f"M_{len(path)}^{{({','.join(map(str, path))})}}" if path else "M"
    children = tree.children if len(path) < depth else ()
    return Tree(show(name + " = {}", tree.table), [_drawn(own, (*path, j), depth) for j, own in enumerate(children, 1)])


def _tree_steps(tree: IMinorTree) -> list[Step]:
    n = len(tree.table[0])
    depth = sum(count <= _DRAWN_NODES for count in itertools.accumulate(range(n, 1, -1), operator.mul))
    steps: list[Step] = [
        Heading("The tree of I-minors"),
        say("Each child eliminates one column of its parent", source="Yang and Hu 2020, Definition 3"),
        _drawn(tree, (), depth),
    ]
    if depth < n - 1:
        steps.append(say(f"The drawing stops after {counted(depth, 'level')}; the JSON holds the whole tree."))
    return steps


def _why_this_rank(found: Solvable) -> Sentence:
    if found.rank is None:
        return say(f"The I-rank itself is past the work limit: {found.reason}.")
    fewest = found.matrix.cols + 1 - found.rank
    return say(
        f"No solution has fewer than {counted(fewest, 'nonzero entry', 'nonzero entries')}, so the I-rank "
        f"is ${found.matrix.cols} + 1 - {fewest}$."
    )


def derivation(found: Solvable | Unsolvable, title: str) -> Derivation:
    steps = details(
        say("Consider the inequalities $Mx < 0$ with"),
        show("M = {}", found.matrix),
        say("They have a solution exactly when the I-rank of $M$ is positive", source="Yang and Hu 2020, Theorem 5"),
    )
    if isinstance(found, Unsolvable):
        answer = say("The I-rank is 0: $Mx < 0$ has no solution.")
        steps += [
            say("These multipliers $y ≥ 0$ have $Mᵀy = 0$, which rules one out", source="Yang and Hu 2020, Theorem 3"),
            show("y = {}", found.y),
        ]
    else:
        answer = say(f"The I-rank is {found.rank or 'positive'}: $Mx < 0$ has a solution.")
        steps += [show("x = {},   Mx = {}", found.x, found.image), _why_this_rank(found)]
    if found.tree:
        steps += _tree_steps(found.tree)
    return Derivation(title or "The I-rank of a matrix", [answer], steps)

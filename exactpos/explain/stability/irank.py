"""The I-rank of a matrix, and its tree of I-minors."""

import itertools
import operator

from exactpos.explain.notation import vector_steps
from exactpos.explain.references import YANG_HU
from exactpos.stability.irank import IMinorTree, Solvable, Unsolvable
from exactpos.typeset.steps import Derivation, Heading, Sentence, Step, Tree, details, say, show
from exactpos.typeset.values import Column
from exactpos.words import counted

_DRAWN_NODES = 120


def _drawn(tree: IMinorTree, path: tuple[int, ...], depth: int) -> Tree:
    name = f"M^{{({''.join(map(str, path))})}}" if path else "M"
    children = tree.children if len(path) < depth else ()
    is_number = len(tree.table) == len(tree.table[0]) == 1
    return Tree(
        show(name + " = {}", tree.table[0][0] if is_number else tree.table),
        [_drawn(own, (*path, j), depth) for j, own in enumerate(children, 1)],
    )


def _tree_steps(tree: IMinorTree) -> list[Step]:
    n = len(tree.table[0])
    depth = sum(count <= _DRAWN_NODES for count in itertools.accumulate(range(n, 1, -1), operator.mul))
    steps: list[Step] = [
        Heading("The tree of I-minors"),
        say(
            "An I-minor eliminates one column of its parent: it combines each pair of rows with opposite signs there, "
            "and keeps the rows with a zero. A column of one sign gives a single row of that sign. The superscripts "
            "are the columns that were eliminated, each counted in its parent",
            source=YANG_HU.at("Definition 3"),
        ),
        _drawn(tree, (), depth),
    ]
    if depth < n - 1:
        steps.append(say(f"The drawing stops after {counted(depth, 'level')}."))
    return steps


def _why_this_rank(found: Solvable) -> Sentence:
    if found.rank is None:
        return say(f"The I-rank is therefore positive. It was not computed, since {found.reason}.")
    n = found.matrix.cols
    fewest = n + 1 - found.rank
    return say(
        f"The I-rank is $n + 1 - m$, where $n$ is the number of columns and $m$ the least number of nonzero entries in "
        f"a solution. No solution has fewer than {fewest}, so the I-rank is ${n} + 1 - {fewest} = {found.rank}$."
    )


def derivation(found: Solvable | Unsolvable, title: str) -> Derivation:
    steps = details(
        say("Consider the inequalities $Mx < 0$ with"),
        show("M = {}", found.matrix),
        say("They have a solution if and only if the I-rank of $M$ is positive", source=YANG_HU.at("Theorem 5")),
    )
    if isinstance(found, Unsolvable):
        answer = say("The I-rank is 0: $Mx < 0$ has no solution.")
        steps += [
            say("Weigh the inequalities by"),
            *vector_steps("y", found.y),
            say(
                "Since $y ≥ 0$ and $Mᵀy = 0$, their sum reads $0 < 0$. So there is no solution, and the I-rank is 0",
                source=YANG_HU.at("Theorem 3"),
            ),
        ]
    else:
        answer = say(f"The I-rank is {found.rank or 'positive'}: $Mx < 0$ has a solution.")
        solution = vector_steps("x", found.x, show("Mx = {}", Column(found.image)))
        steps += [say("One solution is"), *solution, _why_this_rank(found)]
    if found.tree:
        steps += _tree_steps(found.tree)
    return Derivation(title or "The I-rank of a matrix", [answer], steps)

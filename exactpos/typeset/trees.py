"""A tree of formulas, drawn from the root down in LaTeX's own `picture`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactpos.typeset.widths import width

_BETWEEN, _STEM, _ROW = 8, 7, 13


class Node(NamedTuple):
    tex: str
    children: Sequence["Node"]


def breadth(node: Node) -> float:
    return max(width(node.tex) + _BETWEEN, sum(map(breadth, node.children)))


def _height(node: Node) -> int:
    return (_ROW + 4 * (r"\frac" in node.tex)) * (node.tex.count("\\\\") + 1) + 5


def _levels(nodes: Sequence[Node]) -> Iterator[int]:
    if nodes:
        yield max(map(_height, nodes))
        yield from _levels([child for node in nodes for child in node.children])


def _drawn(node: Node, left: float, top: int, levels: Sequence[int]) -> Iterator[str]:
    middle, bottom = round(left + breadth(node) / 2), top - levels[0]
    yield rf"\put({middle},{(top + bottom) // 2}){{\makebox(0,0){{${node.tex}$}}}}"
    if not node.children:
        return
    left += (breadth(node) - sum(map(breadth, node.children))) / 2
    middles = [middle]
    for child in node.children:
        middles.append(round(left + breadth(child) / 2))
        yield rf"\put({middles[-1]},{bottom - _STEM}){{\line(0,-1){{{_STEM}}}}}"
        yield from _drawn(child, left, bottom - 2 * _STEM, levels[1:])
        left += breadth(child)
    yield rf"\put({middle},{bottom}){{\line(0,-1){{{_STEM}}}}}"
    yield rf"\put({min(middles)},{bottom - _STEM}){{\line(1,0){{{max(middles) - min(middles)}}}}}"


def picture(root: Node, small: bool) -> str:
    levels = list(_levels([root]))
    height = sum(levels) + 2 * _STEM * (len(levels) - 1)
    opening = rf"\setlength{{\unitlength}}{{0.1em}}\begin{{picture}}({round(breadth(root))},{height})"
    size = r"\footnotesize" if small else ""
    return "\n".join(
        [r"\begin{center}" + size, opening, *_drawn(root, 0, height, levels), r"\end{picture}", r"\end{center}"]
    )

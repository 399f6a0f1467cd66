"""An enclosure of the dominant eigenvalue."""

from exactpos.checker.determinants import charpolys
from exactpos.checker.expressions import Algebra
from exactpos.checker.matrices import Matrix, diagonal_blocks, read_vector
from exactpos.checker.numbers.values import Value, inverse, sign
from exactpos.checker.reading import Json, get, need, only
from exactpos.checker.systems import read_member
from exactpos.checker.verdicts import image_signs, is_positive, locate_roots


def _side(matrix: Matrix, continuous: bool, level: Value, proof: Json, algebra: Algebra) -> tuple[bool, bool]:
    """Whether the dominant value is shown to be at least a level, and whether at most."""
    if get(proof, "method", str) == "ratios":
        need(is_positive(matrix, continuous), "a vector proves nothing of a matrix that is not positive")
        parts, signs = get(proof, "blocks", list), []
        for block, part in zip(diagonal_blocks(matrix, [get(part, "states", list) for part in parts]), parts):
            v = read_vector(part.get("v"), block.rows, algebra)
            need(min(map(sign, v)) > 0, "the witness is not positive")
            signs.append(image_signs(block, level, v))
        return any(-1 not in own for own in signs), all(1 not in own for own in signs)
    need(proof["method"] == "roots", "the method of the proof is unknown")
    if not continuous and sign(level) <= 0:
        return True, False
    verdicts = set()
    for block in diagonal_blocks(matrix, get(proof, "blocks", list)):
        moved = block.shifted(level) if continuous else block.scaled(inverse(level))
        verdicts.add(locate_roots(charpolys(moved)[-1], continuous))
    return verdicts != {"stable"}, "unstable" not in verdicts


def spectrum(source: Json, claim: Json, proof: Json, algebra: Algebra) -> None:
    only(claim, "kind", "enclosure")
    system = read_member(source, algebra)
    low, high = read_vector(claim.get("enclosure"), 2, Algebra({}))
    below = above = proof
    if system.model == "interval":
        is_all_positive = is_positive(system.lowest, system.continuous)
        need(is_all_positive, "the bounds of an interval need every member to be positive")
        below, above = proof.get("lowest"), proof.get("highest")
    need(_side(system.lowest, system.continuous, low, below, algebra)[0], "the lower end is not shown to hold")
    need(_side(system.reduced, system.continuous, high, above, algebra)[1], "the upper end is not shown to hold")

"""The characteristic polynomial."""

from collections.abc import Sequence

from exactpos.exact.algebra.ratfunc import RatFunc, Scalar
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry
from exactpos.exact.matrices.matrix import Matrix
from exactpos.explain.notation import MIDDLING, SMALL, Subject, polynomial, variable_of
from exactpos.explain.references import MITKOWSKI
from exactpos.explain.stability.criteria.conclusions import conclusion
from exactpos.stability.criteria.charpoly import CharacteristicPolynomial
from exactpos.stability.criteria.methods import Trials
from exactpos.typeset.steps import Formula, Step, joined, say, show, side_by_side, worked
from exactpos.typeset.values import Determinant, kept

_TERMS_IN_PLACE = 4


def written_out(left: Formula, matrix: Matrix | None, coefficients: Sequence[Scalar], x: Entry) -> list[Step]:
    """det(xI - matrix), which is called `left`, as a determinant and as a polynomial. Long coefficients get names."""
    n = len(coefficients) - 1
    determinant = worked("{}", Determinant(Matrix.diagonal_of([x] * n) - matrix)) if matrix and 1 < n <= SMALL else ""
    if n <= MIDDLING and all(not isinstance(c, RatFunc) or len(c.num) <= _TERMS_IN_PLACE for c in coefficients):
        return [show("{} = {}{}", left, determinant, polynomial(coefficients, x))]
    taken = {name[0] for c in coefficients if isinstance(c, RatFunc) for name in expr.names(*c.field.generators)}
    a = next(letter for letter in ("a", "c", "q", "u", "ξ") if letter not in taken)
    powers = [show("{}", x), *(show(f"{{}}^{{{k}}}", x) for k in range(2, n + 1))]
    terms = [show(f"{a}_{k} {{}}", powers[k - 1]) for k in range(n - 1, 0, -1)]
    general = joined(" + ", [powers[-1], *(terms if n < 5 else [terms[0], show("…"), terms[-1]]), show(f"{a}_0")])
    named = [show("…") if k is None else show(f"{a}_{n - 1 - k} = {{}}", coefficients[k + 1]) for k in kept(n, 16)]
    return [show("{} = {}{}", left, determinant, general), say("where"), side_by_side(named)]


def steps(found: CharacteristicPolynomial, trials: Trials, subject: Subject) -> list[Step]:
    x = variable_of(subject.model)
    left = show(f"det({{}}I - {subject.name})" if subject.continuous else f"det(({{}} + 1)I - {subject.name})", x)
    return [
        say(
            "A positive system is asymptotically stable if and only if the characteristic polynomial of "
            f"${subject.shifted}$ has positive coefficients",
            source=MITKOWSKI.at("Lemma 2"),
        ),
        say("Here"),
        *written_out(left, trials.matrix.shifted(trials.shift), found.coefficients, x),
        conclusion(trials, subject, found.stable, "coefficient", "positive"),
    ]

"""The characteristic polynomial."""

from collections.abc import Sequence

from exactpos.exact.algebra.ratfunc import Scalar
from exactpos.explain.stability.criteria.conclusions import conclusion
from exactpos.stability.criteria.charpoly import CharacteristicPolynomial
from exactpos.stability.criteria.methods import Trials
from exactpos.typeset.steps import Formula, Step, say, show, side_by_side
from exactpos.typeset.values import kept


def listed(coefficients: Sequence[Scalar]) -> Formula:
    """The coefficients below the leading one, by name."""
    n = len(coefficients) - 1
    return side_by_side(
        [show("…") if k is None else show(f"a_{n - 1 - k} = {{}}", coefficients[k + 1]) for k in kept(n, 16)]
    )


def steps(found: CharacteristicPolynomial, trials: Trials) -> list[Step]:
    return [
        say(
            "For a Metzler matrix, stability is equivalent to positive coefficients in "
            "$det(sI - M) = s^n + … + a_1 s + a_0$",
            source="Mitkowski 2000, Lemma 2",
        ),
        listed(found.coefficients),
        conclusion(trials, found.stable, "the coefficients", "positive"),
    ]

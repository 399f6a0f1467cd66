"""Frobenius systems: Mitkowski 2000, (23)."""

from functools import cached_property
from typing import Self

from exactpos.exact import expr
from exactpos.exact.expr import ONE, Entry
from exactpos.exact.matrix import Matrix
from exactpos.exact.printing import polynomial_in
from exactpos.models.base import GAIN_BOUNDS
from exactpos.models.standard import StateSpace
from exactpos.render.steps import Step, say, show
from exactpos.render.terminal import inline


class Companion(StateSpace):
    kind = "companion"
    required = lists = ("coefficients",)
    keys = (*required, *GAIN_BOUNDS)

    def shaped(self) -> Self:
        return self.with_ports_shaped()

    @cached_property
    def reduced(self) -> Matrix:
        coefficients = self.listed("coefficients")
        n = len(coefficients)
        entries: dict[tuple[int, int], Entry] = {(i, i + 1): ONE for i in range(n - 1)}
        return Matrix.from_entries((n, n), entries | {(n - 1, j): expr.neg(a) for j, a in enumerate(coefficients)})

    def port(self, key: str) -> Matrix | None:
        return Matrix.from_entries((self.states, 1), {(self.states - 1, 0): ONE}) if key == "B" else None

    @property
    def polynomial(self) -> Entry:
        taken = expr.names(*self.trees)
        letter = next((own for own in ("s" if self.continuous else "z", "x", "λ") if own not in taken), "#")
        return polynomial_in(expr.name(letter), [*self.listed("coefficients"), ONE])

    def remarks(self) -> list[str]:
        return [f"the coefficients start at the lowest power, so the polynomial is {inline(self.polynomial)}"]

    def definition(self) -> list[Step]:
        return [
            say(f"Consider the {self.time}-time system"),
            self.equations(),
            say(
                "where $A$ is the Frobenius matrix of the polynomial {}",
                self.polynomial,
                source="Mitkowski 2000, (23)",
            ),
            show("A = {},   B = {}", self.reduced, self.port("B")),
        ]

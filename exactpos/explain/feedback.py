"""A stabilising gain, or why there is none."""

from exactpos.exact.matrices.matrix import Matrix
from exactpos.explain.models import definition
from exactpos.explain.models.base import shown, state_names, symbol_of
from exactpos.feedback.irank import Eliminations
from exactpos.feedback.program import Program
from exactpos.feedback.stabilize import GaoSolution, Multiplier, NoGain, Stabilised, gao_form
from exactpos.models import IntervalModel, Model
from exactpos.models.base import GAIN_BOUNDS
from exactpos.typeset.steps import Derivation, Formula, Listing, Sentence, Step, details, say, show

_SHOWN = 12


def _bounds(plant: Model) -> list[str]:
    return [key for key in plant.matrices if key in GAIN_BOUNDS]


def _goal(program: Program) -> Sentence:
    plant, text, values = program.plant, "$A + BK$ positive and stable", []
    if isinstance(plant, IntervalModel):
        text += " for every member"
    if program.level != plant.shift:
        text += f", with {'real parts' if plant.continuous else 'spectral radius'} below {{}}"
        values.append(program.level)
    if plant.port("C"):
        text += ", with $C + DK ≥ 0$"
    if _bounds(plant):
        text += ", within its bounds"
    return say(text, *values)


def _open_loop(program: Program) -> Formula:
    a = symbol_of(program.plant)
    if program.level == 0:
        return show(a)
    if program.level == 1:
        return show(f"{a} - I")
    return show(f"{a} {'+' if program.level < 0 else '-'} {{}} I", abs(program.level))


def _opening(program: Program) -> list[Step]:
    plant = program.plant
    steps: list[Step] = [say("We seek a gain for $u = Kx$ that makes {}.", _goal(program))]
    if bounds := _bounds(plant):
        steps += [say("The bounds are"), shown(plant, bounds)]
    entry = "(A_min)_ij" if isinstance(plant, IntervalModel) else "a_ij"
    theorem = say(
        "Let $M = {}$, and write column $j$ of $K$ as $z_j/d_j$. A gain exists exactly when some $d > 0$ and "
        "$z$ have $Md + B(z_1 + … + z_n) < 0$ while each requirement on a sign holds, as in "
        f"${entry} d_j + (Bz_j)_i ≥ 0${' for $i ≠ j$' if plant.continuous else ''}",
        _open_loop(program),
        source=f"Yang and Hu 2020, Theorem {11 if plant.continuous else 10}",
    )
    return definition(plant) + details(*steps, theorem)


def _elimination(counts: Eliminations, is_solved: bool) -> list[Step]:
    ending = "One of the last reads $0 < 0$."
    if is_solved:
        ending = "None of the last reads $0 < 0$, and substitution gives a solution."
    return details(
        say(
            f"These are {counts.strict} strict and {counts.weak} weak inequalities in {len(counts.left)} unknowns. "
            "Eliminate one unknown at a time by I-minors, where a combination is strict if one of its parts is",
            source="Yang and Hu 2020, Theorem 12, corrected",
        ),
        say("The numbers of inequalities that are left after each step are"),
        show("{}", counts.left),
        say(ending),
    )


def _gao(found: Stabilised, solution: GaoSolution) -> list[Step]:
    continuous = found.program.plant.continuous
    numbers, theorem = ("(6) to (8)", 1) if continuous else ("(16) to (18)", 2)
    steps: list[Step] = [
        say(
            "With $w > 0$ the same for the transposed loop, $Q = diag(d_i/w_i)$ and $K̄ = KQ$ satisfy the matrix "
            f"inequalities {numbers}",
            source=f"Gao et al. 2005, Theorem {theorem}",
        ),
        show("Q = diag{},   K̄ = {}", solution.q, solution.kbar),
    ]
    if found.program.n <= _SHOWN:
        form = show("{}", gao_form(found.loop, solution.q, continuous))
        steps += details(say(f"The left side of ({6 if continuous else 16}) is negative definite:"), form)
    return steps


def _closed_loop(found: Stabilised) -> list[Step]:
    program, plant, k = found.program, found.program.plant, Matrix.from_rows(found.gain)
    name = f"{symbol_of(plant)} + BK"
    steps = details(say("One solution gives"), show("K = {}", found.gain))
    steps += [say("The closed loop is"), show(name + " = {}", found.loop)]
    if isinstance(plant, IntervalModel):
        steps.append(show("A_min + BK = {}", plant.lowest + program.b @ k))
    if c := plant.port("C"):
        feedthrough = plant.port("D")
        steps.append(show("C + DK = {}", c + feedthrough @ k if feedthrough else c))
    below = show("{} d", program.level)
    if program.level in (0, 1):
        below = show("d" if program.level else "0")
    steps += [
        say(
            f"The signs are right, and this $d > 0$ has $({name})d < {{}}$", below, source="Yang and Hu 2020, Theorem 2"
        ),
        show(f"d = {{}},   ({name})d = {{}}", found.d, found.loop.apply(found.d)),
    ]
    return steps + _gao(found, found.gao) if found.gao else steps


def _in_words(multiplier: Multiplier, plant: Model) -> Sentence:
    key, row, column = multiplier.requirement.matrix, multiplier.requirement.row, multiplier.column
    place = f"entry ({row + 1},{column + 1}) of"
    if key in GAIN_BOUNDS:
        return say(f"{place} $K$ is at {'least' if key == 'K_min' else 'most'} {{}}", plant.matrices[key][row, column])
    state = "A_min + BK" if isinstance(plant, IntervalModel) else "A + BK"
    return say(f"{place} ${state if key == 'A' else 'C + DK'}$ is not negative")


def _conflict(found: NoGain) -> list[Step]:
    program, plant = found.program, found.program.plant
    states = [i for i, weight in enumerate(found.y) if weight]
    # Outside those states, a column's multipliers only say that a positive loop feeds them and takes nothing back.
    telling = [own for own in found.multipliers if found.y[own.column] or not states]
    rows = []
    if states:
        template = "{} must decay" if program.level == plant.shift else "{} must decay fast enough"
        rows.append((say("stability"), say(template, state_names(plant, states))))
    for own in telling[:_SHOWN]:
        rows.append((say("bound" if own.requirement.matrix in GAIN_BOUNDS else "positivity"), _in_words(own, plant)))
    if len(telling) > _SHOWN:
        rows.append((say("…"), say(f"and {len(telling) - _SHOWN:,} more")))
    return [
        say("No gain for $u = Kx$ makes {}.", _goal(program)),
        say("These requirements conflict:" if len(rows) > 1 else "No input can meet this requirement:"),
        Listing(rows),
    ]


def _contradiction(found: NoGain) -> list[Step]:
    steps: list[Step] = [say("Weigh the rows of $Md + B(z_1 + … + z_n) < 0$ by"), show("y = {}", found.y)]
    if rows := [
        (say("{}", own.weight), _in_words(own, found.program.plant)) for own in found.multipliers[: 4 * _SHOWN]
    ]:
        steps += [say("and the other requirements, each times its $d_j$, by"), Listing(rows)]
    ending = say(
        "In the weighted sum every $z_j$ cancels, and what is left contradicts $d > 0$",
        source="Motzkin's theorem; Yang and Hu 2020, Lemma 4, corrected",
    )
    return details(*steps, ending)


def derivation(found: Stabilised | NoGain) -> Derivation:
    title, steps = found.program.plant.title or "Stabilising feedback", _opening(found.program)
    if found.eliminations:
        steps += _elimination(found.eliminations, found.holds)
    if isinstance(found, NoGain):
        return Derivation(title, _conflict(found), steps + _contradiction(found))
    answer: list[Step] = [say("With $u = Kx$, this gain makes {}:", _goal(found.program)), show("K = {}", found.gain)]
    return Derivation(title, answer, steps + _closed_loop(found))

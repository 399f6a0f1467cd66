"""The zero-order hold."""

from exactpos.exact.numbers.rounding import fixed
from exactpos.explain.models import definition
from exactpos.spectra.sampling import Sampled
from exactpos.typeset.steps import Derivation, Step, details, say, show

HOLD = "Mitkowski 2000, (7)"

_NAMES = {"A": "e^{Ah}", "B": "∫_0^h e^{As} B ds"}


def derivation(found: Sampled, digits: int) -> Derivation:
    replaced = "Sampling replaces $A$ by $e^{Ah}$"
    if found.plant.port("B"):
        replaced += f" and $B$ by ${_NAMES['B']}$"
    steps = definition(found.plant) + details(say(replaced, source=HOLD))
    answer: list[Step] = [say("With a zero-order hold and the step $h = {}$, the sampled system has", found.step)]
    exact = [show(_NAMES[key] + " = {}", form) for key, form in found.forms.items()]
    if found.rounded:
        for key, rows in found.rounded.items():
            answer.append(show(_NAMES[key] + " ≈ {}", [[fixed(x, digits) for x in row] for row in rows]))
        answer.append(say("Each entry is rounded correctly."))
        if exact:
            steps += [say("In closed form,"), *exact]
        else:
            steps.append(say("There is no closed form here, since {}.", found.reason))
    else:
        answer += exact
        if found.conditions:
            answer.append(say("This holds where " + ", ".join("{}" for _ in found.conditions) + ".", *found.conditions))
    return Derivation(found.plant.title or "The sampled system", answer, steps)

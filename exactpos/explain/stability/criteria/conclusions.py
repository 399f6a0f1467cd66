"""How a test ends."""

from exactpos.stability.criteria.methods import Trials
from exactpos.typeset.steps import Sentence, say


def conclusion(trials: Trials, stable: bool | None, things: str, quality: str) -> Sentence:
    """The last sentence of a test that needs some things all to have a quality."""
    if stable is None:
        return say(f"So a positive member is stable exactly where {things} are all {quality}.")
    if trials.is_family:
        subject = "every positive member is" if stable else "no positive member is"
    else:
        subject = "the system is" if stable else "the system is not"
    return say(f"{things.capitalize()} are {'all' if stable else 'not all'} {quality}, so {subject} stable.")

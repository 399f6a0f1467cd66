"""The keys of each test, under `tests`."""

from exactpos.stability.criteria.charpoly import CharacteristicPolynomial
from exactpos.stability.criteria.iminors import IMinorPath
from exactpos.stability.criteria.lp import Optimum
from exactpos.stability.criteria.lyapunov import DiagonalLyapunov, NoLyapunov
from exactpos.stability.criteria.methods import Outcome, Skipped
from exactpos.stability.criteria.minors import Minors
from exactpos.stability.criteria.schur import SchurChain
from exactpos.stability.criteria.triangular import TriangularForm
from exactpos.stability.criteria.vector import PositiveVector


def _own_keys(found: Outcome) -> dict[str, object]:
    match found:
        case PositiveVector():
            return (
                {"v": found.classification.witness.vector} if found.stable else {"y": found.classification.covector()}
            )
        case Minors():
            return {"values": found.values}
        case SchurChain():
            return {"chain": found.chain}
        case TriangularForm():
            steps = [
                {"row": row + 1, "pivot_row": sweep.pivot + 1, "factor": factor}
                for sweep in found.sweeps
                for row, factor in sweep.factors.items()
            ]
            return {"matrix": found.table, "steps": steps}
        case CharacteristicPolynomial():
            return {"coefficients": found.coefficients}
        case IMinorPath():
            return {"rank": found.rank}
        case Optimum():
            return {"optimum": found.value}
        case DiagonalLyapunov():
            return {"P": found.p}
        case NoLyapunov():
            return {}
        case Skipped():
            return {"skipped": found.reason}


def outcome_keys(found: Outcome) -> dict[str, object]:
    return {"stable": found.stable, **_own_keys(found)}

"""The released path of `Options`, which `tests/released/` pins."""

from exactpos.api.options import Options

__all__ = ["Options"]

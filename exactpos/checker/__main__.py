"""`python -m exactpos.checker CERTIFICATE...`: exit 0 if all are proofs, 1 if one is not, 2 if one is unreadable."""

import argparse
import sys
from functools import partial

from exactpos.checker.bounds import bounded
from exactpos.checker.certificate import UNREADABLE, Outcome, examine_text
from exactpos.checker.reading import Unreadable, read

_FAULT, _INTERRUPTED = 4, 130


def examine_file(path: str, seconds: float | None = None) -> Outcome:
    try:
        text = read(path)
        return bounded(partial(examine_text, text), len(text), seconds)
    except Unreadable as reason:
        return Outcome(UNREADABLE, str(reason))


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m exactpos.checker", description="Check certificates with the standard library alone."
    )
    parser.add_argument("certificates", nargs="+", metavar="CERTIFICATE")
    parser.add_argument("--seconds", type=int, metavar="N", help="allow each check this long")
    options, worst = parser.parse_args(), 0
    if options.seconds is not None and not 0 < options.seconds <= 10**6:
        parser.error("--seconds must be from 1 to 1000000")
    for path in options.certificates:
        status, message, _ = examine_file(path, options.seconds)
        name = "".join(c if c.isprintable() else "?" for c in path)
        line, stream = (
            f"{name}: {('Proved', 'Not proved', 'error')[status]}: {message}.",
            sys.stderr if status == UNREADABLE else sys.stdout,
        )
        print(line.encode(stream.encoding, "backslashreplace").decode(stream.encoding), file=stream, flush=True)
        worst = max(worst, status)
    return worst


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:  # Python's own exit code would be 1, which means that a proof is false.
        print(f"error: the checker failed, so nothing is known of the proof: {error!a}", file=sys.stderr)
        sys.exit(_FAULT)

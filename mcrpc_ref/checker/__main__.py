"""`python -m checker [--cost-limit N] CERTIFICATE...` exits 0 when all are verified.

Otherwise it exits with the first of these that applies: 70 on a bug; 1 when one is rejected; 2 when
one is malformed, or a verdict cannot be printed; 3 when one is too costly to check.
"""

import argparse
import sys
import traceback

from . import check_file

_OUTPUT, _ERRORS = 1, 2
_EXITS = {"verified": 0, "rejected": 1, "malformed": 2, "inconclusive": 3}


def main(words: list[str]) -> int:
    """Check each file and print its verdict."""
    # Without --help, since exit 0 must mean that something was verified.
    parser = argparse.ArgumentParser("python -m checker", add_help=False)
    parser.add_argument("--cost-limit", type=int, default=1, metavar="N")
    parser.add_argument("paths", nargs="+", metavar="CERTIFICATE")
    options = parser.parse_intermixed_args(words)
    if options.cost_limit < 1:
        parser.error("--cost-limit: expected a whole number from 1")
    exits = set()
    for path in options.paths:
        try:
            verdict = check_file(path, cost_limit=options.cost_limit)
        except Exception:  # Python's own exit code for a crash would read as "rejected"
            _say(_ERRORS, traceback.format_exc())
            exits.add(70)
            continue
        exits.add(_EXITS[verdict.verdict])
        if not _say(_OUTPUT, f"{path!a}: {verdict.verdict}", *verdict.findings):
            _say(_ERRORS, f"{path!a}: cannot write its verdict to standard output")
            exits.add(2)
    return next(code for code in (70, 1, 2, 3, 0) if code in exits)


def _say(descriptor: int, *lines: str) -> bool:
    """Whether every byte was written. `sys.stdout` may drop some, or fail only as Python exits."""
    try:
        with open(descriptor, "w", errors="backslashreplace", closefd=False) as stream:
            print(*lines, sep="\n  ", file=stream)
    except OSError:
        return False
    return True


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

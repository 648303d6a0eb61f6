"""`python -m checker CERTIFICATE...` exits 0 when all are verified, and 1 when one is rejected.

It exits 2 when one is malformed or a verdict cannot be printed, and 70 on a bug.
"""

import sys
import traceback

from . import check_file

_OUTPUT, _ERRORS = 1, 2


def main(paths: list[str]) -> int:
    """Check each file and print its verdict."""
    if not paths:
        _say(_ERRORS, "usage: python -m checker CERTIFICATE...")
        return 2
    exits = set()
    for path in paths:
        try:
            verdict = check_file(path)
        except Exception:  # Python's own exit code for a crash would read as "rejected"
            _say(_ERRORS, traceback.format_exc())
            exits.add(70)
            continue
        exits.add({"verified": 0, "rejected": 1, "malformed": 2}[verdict.verdict])
        if not _say(_OUTPUT, f"{path!a}: {verdict.verdict}", *verdict.findings):
            _say(_ERRORS, f"{path!a}: cannot write its verdict to standard output")
            exits.add(2)
    return next(code for code in (70, 1, 2, 0) if code in exits)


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

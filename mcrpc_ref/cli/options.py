"""Options that `solve`, `plan`, `certify`, `uncross` and `check` share."""

import argparse
import math
from collections.abc import Callable
from fractions import Fraction

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.model.weight import exact
from mcrpc_ref.support.errors import InputError, quoted

_WAYS_ROUND = """\
Clockwise is from a demand's source onwards in ring order. JSON and --routing use
a sign instead: - is the route over the link from the last node to the first, and
+ is the other. So + is clockwise only when the source comes before the target."""


def add_json(parser: argparse.ArgumentParser) -> None:
    """Add `--json`."""
    parser.add_argument(
        "--json", action="store_true", help="print one JSON object per input, and nothing else"
    )


def add_require_optimal(parser: argparse.ArgumentParser) -> None:
    """Add `--require-optimal`."""
    parser.add_argument(
        "--require-optimal", action="store_true", help="exit 3 unless the answer is proved optimal"
    )


def add_time_limit(parser: argparse.ArgumentParser, meaning: str) -> None:
    """Add `--time-limit`, with the `meaning` that it has in this command."""
    parser.add_argument(
        "--time-limit",
        type=_seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help=f"{meaning} (default {DEFAULT_TIME_LIMIT:g}; inf for no limit)",
    )


def add_cost_limit(parser: argparse.ArgumentParser) -> None:
    """Add `--cost-limit`, for the commands that check a certificate from a file."""
    parser.add_argument(
        "--cost-limit",
        type=_positive,
        default=1,
        metavar="N",
        help="allow the check N times the default limits on work and memory",
    )


def number(text: str, read: Callable[[str], Fraction] = exact) -> Fraction:
    """Parse an option's value as an exact number."""
    try:
        return read(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def ratio(text: str) -> Fraction:
    """Parse the value of `--within`."""
    if (factor := number(text)) < 1:
        raise argparse.ArgumentTypeError(
            f"a ratio to the optimum is at least 1, such as 1.05, not {quoted(text)}"
        )
    return factor


def explain(parser: argparse.ArgumentParser, *lines: str) -> None:
    """End `--help` with these lines, and with the meaning of "clockwise" and of the signs."""
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "\n".join([*lines, "", _WAYS_ROUND]).lstrip()


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 100 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, not {quoted(text)}")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"expected 0 or more seconds, not {quoted(text)}")
    return seconds

"""Size limits for input files. Each is checked before the work that it limits."""

from mcrpc_ref.model.limits import MAX_DEMANDS
from mcrpc_ref.support.errors import InputError

MAX_BYTES = 32 * 2**20
MAX_UNPACKED_BYTES = 96 * 2**20
"""All the parts of a workbook together."""

MAX_VALUES = 2_000_000
"""Cells of a table, values in JSON, or elements in XML."""

MAX_ROWS = MAX_DEMANDS + 1
"""Filled rows on a sheet: the demands and their header."""

MAX_LINES = 2_000_000
MAX_LINE = 4 * 2**20
"""Characters on one line of a table."""

MAX_DEPTH = 100


def past(limit: int, what: str) -> InputError:
    """The error for input that has more than `limit` of `what`."""
    return InputError(f"past the limit of {limit} {what}")


def limit_demands(count: int) -> None:
    """Raise `InputError` if `count` demands are more than the limit."""
    if count > MAX_DEMANDS:
        raise past(MAX_DEMANDS, "demands")

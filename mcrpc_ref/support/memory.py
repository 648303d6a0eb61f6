"""Telling a lack of memory from a bug."""

import errno
import re

OUT_OF_MEMORY = "ran out of memory, which is not a verdict on the input"

_LIBRARY_MESSAGE = re.compile("out of memory|bad_alloc|failed to map segment")


def is_out_of_memory(error: BaseException) -> bool:
    """Whether a lack of memory caused `error`. If so, free the data that its traceback holds.

    Nothing is allocated before that, because even a small allocation may fail.
    """
    if _is_allocation_failure(error) or _is_allocation_failure(error.__cause__):
        error.__traceback__ = error.__context__ = error.__cause__ = None
        return True
    return False


def _is_allocation_failure(error: BaseException | None) -> bool:
    """Compiled libraries, and the loader that imports them, raise other types than MemoryError."""
    return (
        isinstance(error, MemoryError)
        or getattr(error, "errno", None) == errno.ENOMEM
        or bool(_LIBRARY_MESSAGE.search(str(error)))
    )

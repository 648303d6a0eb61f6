"""What is said about one file, and the work that leads to it."""

import traceback
from collections.abc import Callable
from typing import Any

import attrs

from mcrpc_ref.support.errors import FalseClaim, InputError

Record = dict[str, Any]
"""The object that `--json` prints."""


@attrs.frozen
class Job:
    """`task` may be pickled and run anywhere. `finish` turns its value into a record, here."""

    task: Callable[[], Any]
    finish: Callable[[Any], Record] = dict


Prepare = Callable[[str], Job | Record]
"""Reads one file, and gives the work to do on it or else its record."""


def failure(error: BaseException) -> Record:
    """Bad input gives `error`, and a false claim a verdict too. Anything else is a `bug`."""
    if isinstance(error, FalseClaim):
        return {"verdict": "rejected", "error": str(error)}
    if isinstance(error, InputError):
        return {"error": str(error)}
    cause = "".join(traceback.format_exception_only(error)).strip()
    return {
        "error": f"mcrpc failed, which is not a verdict on this file ({cause})",
        "bug": "".join(traceback.format_exception(error)),
    }


def attempt(step: Callable[[], Record]) -> Record:
    """The step's record, or that of its failure."""
    try:
        return step()
    except Exception as error:
        return failure(error)

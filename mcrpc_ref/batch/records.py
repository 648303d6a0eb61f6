"""The record that reports on one file, and the job that produces it."""

import traceback
from collections.abc import Callable
from typing import Any

import attrs

from mcrpc_ref.support.errors import FalseClaim, InputError
from mcrpc_ref.support.memory import OUT_OF_MEMORY, is_out_of_memory

Record = dict[str, Any]
"""The object that `--json` prints."""


@attrs.frozen
class Job:
    """`task` may be pickled and run anywhere. `finish` makes the record in this process."""

    task: Callable[[], Any]
    finish: Callable[[Any], Record] = dict


Prepare = Callable[[str], Job | Record]
"""Reads one file. Returns its job, or its record if there is no work to do."""


def failure(error: BaseException) -> Record:
    """The record for an exception. One that neither the input nor the memory caused is a `bug`."""
    if isinstance(error, FalseClaim):
        return {"verdict": "rejected", "error": str(error)}
    if isinstance(error, InputError):
        return {"error": str(error)}
    if is_out_of_memory(error):
        return {"error": OUT_OF_MEMORY, "out_of_memory": True}
    cause = "".join(traceback.format_exception_only(error)).strip()
    return {
        "error": f"mcrpc failed, which is not a verdict on this file ({cause})",
        "bug": "".join(traceback.format_exception(error)),
    }


def attempt(step: Callable[[], Record]) -> Record:
    """Run `step` and return its record, or the record for the exception that it raises."""
    try:
        return step()
    except Exception as error:
        return failure(error)

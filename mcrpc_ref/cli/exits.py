"""Exit codes, and the one that each outcome calls for."""

from collections.abc import Iterable, Mapping
from enum import IntEnum
from typing import Any


class Exit(IntEnum):
    """In order of precedence, for a run over several inputs."""

    TERMINATED = 143
    INTERRUPTED = 130
    BUG = 70
    READER_GONE = 141
    FALSE_CLAIM = 1
    BAD_INPUT = 2
    INCONCLUSIVE = 3
    OK = 0


_OF_OUTCOME = {
    "passed": Exit.OK,
    "failed": Exit.FALSE_CLAIM,
    "undecided": Exit.INCONCLUSIVE,
    "verified": Exit.OK,
    "rejected": Exit.FALSE_CLAIM,
    "malformed": Exit.BAD_INPUT,
    "inconclusive": Exit.INCONCLUSIVE,
}
_OF_FLAG = {
    "interrupted": Exit.INTERRUPTED,
    "bug": Exit.BUG,
    "error": Exit.BAD_INPUT,
    "inconclusive": Exit.INCONCLUSIVE,
}


def exit_of(record: Mapping[str, Any]) -> Exit:
    """The exit code for one input. It is derived from the JSON record, so the two always agree."""
    if "out_of_memory" in record:  # its `error` says so, and does not mean bad input
        record = {key: record[key] for key in record if key != "error"} | {"inconclusive": True}
    outcomes = [record.get("verdict", "verified"), *record.get("gates", {}).values()]
    flagged = [code for flag, code in _OF_FLAG.items() if flag in record]
    return worst([*(_OF_OUTCOME[outcome] for outcome in outcomes), *flagged])


def worst(exits: Iterable[Exit]) -> Exit:
    """The exit code that takes precedence."""
    return min(exits, key=list(Exit).index, default=Exit.OK)

"""What a layout makes of a table: a reading, or the reason why it has none."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from mcrpc_ref.formats.network import Network
from mcrpc_ref.support.errors import InputError


class Evidence(IntEnum):
    """How much of a table speaks for a layout."""

    NONE = 0
    LITTLE = 1
    """The shape fits, but the cells are unusual for it."""
    SHAPE = 2
    SOME_LABELS = 3
    HEADINGS = 4
    ALL_LABELS = 5


class Reading(NamedTuple):
    """A layout that fits. `format` selects it, and `read` refuses a cell that it cannot explain."""

    format: str
    evidence: Evidence
    read: Callable[[], Network]


class Misfit(InputError):
    """Why a layout does not fit, and how much spoke for it all the same."""

    def __init__(self, reason: str = "", evidence: Evidence = Evidence.NONE) -> None:
        super().__init__(reason)
        self.evidence = evidence

"""What a method returns before it is checked."""

from typing import NamedTuple

from mcrpc_ref.algorithms.lp.rerouting import Relaxation
from mcrpc_ref.certificate import Certificate


class Proposal(NamedTuple):
    """An unchecked certificate, and the details that `Result` reports beside it."""

    certificate: Certificate
    notes: tuple[str, ...] = ()
    inconclusive: bool = False
    relaxation: Relaxation | None = None
    k: int | None = None
    fresh_bound: int | None = None

    def with_note(self, note: str) -> "Proposal":
        """The same proposal, with `note` as its first remark."""
        return self._replace(notes=(note, *self.notes))

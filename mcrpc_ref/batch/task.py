"""The work on one instance of a batch, which may reuse the certificate of an earlier run."""

import math

import attrs

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.batch.folder import StoredCertificate
from mcrpc_ref.batch.records import Record, failure
from mcrpc_ref.batch.request import Request
from mcrpc_ref.formats.details import Input
from mcrpc_ref.verification.answer import VerifiedAnswer, verify
from mcrpc_ref.verification.question import check_comparison


@attrs.frozen
class Task:
    """One instance to solve or plan. It can be pickled and run in any process.

    Once a search has begun, a first Ctrl-C waits until its result has been returned.
    """

    given: Input
    request: Request

    def run(self) -> Record:
        """The record, when no certificate is to be stored."""
        with (ctrl_c := Budget()).catching_ctrl_c():
            result = self.request.run(self.given)
            record = result.to_json() | self._gate_members(result.answer)
        return _flag_interruption(record, ctrl_c)

    def resume(self, stored: StoredCertificate | None) -> tuple[Record, StoredCertificate | None]:
        """The record, and the certificate to write unless the stored one stays as it is."""
        earlier = self._earlier_answer(stored) if stored else None
        if stored and earlier and self._is_done(earlier, stored.time_limit):
            return self._record_of(earlier) | {"skipped": True}, None
        with (ctrl_c := Budget()).catching_ctrl_c():
            record, stored = self._search(stored, earlier)
        return _flag_interruption(record, ctrl_c), stored

    def _earlier_answer(self, stored: StoredCertificate) -> VerifiedAnswer | None:
        """The stored answer, if it is verified and answers this very question."""
        question, answer = self.request.question(self.given.instance), verify(stored.data)[1]
        if answer is None or question.mismatch(answer) or not self.request.matches_method(answer):
            return None
        return answer

    def _is_done(self, earlier: VerifiedAnswer, time_limit: float | None) -> bool:
        had_the_time = time_limit is not None and time_limit >= self.request.time_limit
        return had_the_time or self.request.is_settled_by(earlier)

    def _record_of(self, earlier: VerifiedAnswer) -> Record:
        shortest = two_approximation(self.given.instance)
        check_comparison(shortest, self.given.instance)
        record = earlier.to_json(shortest.clique.weight)
        record["assumptions"] = [each.to_json() for each in self.given.details.assumptions]
        return record | self._gate_members(earlier)

    def _gate_members(self, answer: VerifiedAnswer) -> Record:
        return self.request.gate_members(answer, self.given.details.grid)

    def _search(
        self, stored: StoredCertificate | None, earlier: VerifiedAnswer | None
    ) -> tuple[Record, StoredCertificate | None]:
        request = self.request
        result = request.run(self.given)
        record = result.to_json() | self._gate_members(result.answer)
        cut_short = {flag: True for flag in ("interrupted", "inconclusive") if flag in record}
        if stored and earlier and request.rank(earlier) < request.rank(result.answer):
            notes = [*result.notes, "The earlier certificate is the better one, so it stays."]
            record = self._record_of(earlier) | cut_short | {"notes": notes}
        else:
            try:
                stored = StoredCertificate(result.certificate.dumps().encode())
            except Exception as error:
                return record | failure(error), None
        if cut_short or request.is_settled_by(result.answer):
            return record, stored
        confirmed = request.method == "z3" and record["status"] == "optimal"
        return record, StoredCertificate(stored.data, math.inf if confirmed else request.time_limit)


def _flag_interruption(record: Record, ctrl_c: Budget) -> Record:
    return record | {"interrupted": True} if ctrl_c.interrupted else record

"""Send one case to the implementation and judge the reply. Restart the command if it fails."""

from typing import Any, Literal

import attrs

from mcrpc_ref.crosscheck import protocol
from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.judge import Fault, Judgement, Unreadable, judge_routing, judge_weight
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.process import Process, ProcessFailure, ReplyTimeout
from mcrpc_ref.support.errors import InputError

MAX_RESTARTS = 5
MAX_TIMEOUTS = 2
"""This is lower than `MAX_RESTARTS`, because waiting for a time-out is slow."""

Status = Literal["passed", "wrong", "errored", "skipped"]


@attrs.frozen
class Outcome:
    """The result of testing one case."""

    case: Case
    request: dict[str, Any]
    status: Status
    reason: str
    judgement: Judgement = attrs.Factory(Judgement)
    answer: protocol.Answer | None = None
    stderr: str = ""


class Tester:
    """Tests cases on the command, which it starts when needed. Always call `stop`."""

    def __init__(self, options: Options) -> None:
        self._options, self._scope = options, options.scope
        self._process: Process | None = None
        self._request_count = self._process_failures = self._timeouts = 0

    @property
    def has_given_up(self) -> bool:
        """Whether the command has failed too often to be started again."""
        return self._process_failures > MAX_RESTARTS or self._timeouts >= MAX_TIMEOUTS

    def reset_restarts(self) -> None:
        """Allow `MAX_RESTARTS` more restarts. Time-outs still count."""
        self._process_failures = 0

    def test(self, case: Case) -> Outcome:
        """Send `case` and judge the reply. Raise `InputError` if the command never starts."""
        first, process, request = self._request_count == 0, self._process, self._scope.request(case)
        self._request_count += 1
        try:
            if process is None:
                process = self._process = Process(self._options.command)
                process.await_start()
        except ProcessFailure as failure:
            if first:
                raise InputError(str(failure)) from None
            return self._process_failed(case, failure)
        try:
            line = process.exchange(
                protocol.encoded(request, self._request_count), self._options.timeout
            )
            reply = protocol.reply(line, case, self._request_count)
        except ProcessFailure as failure:
            return self._process_failed(case, failure)
        except InputError as error:  # the reply had the right id, so no restart is needed
            return self._errored(case, "malformed", f"malformed reply: {error}", process.stderr)
        if isinstance(reply, protocol.Skip):
            return Outcome(case, request, "skipped", reply.reason)
        judgement = self._judge(case, reply)
        status: Status = (
            "wrong" if judgement.faults else "skipped" if judgement.undecided else "passed"
        )
        reason = "; ".join(fault.reason for fault in judgement.faults) or judgement.undecided or ""
        return Outcome(case, request, status, reason, judgement, reply)

    def stop(self, *, wait: bool = False) -> str:
        """End the command if it is running, and return the end of its standard error."""
        process, self._process = self._process, None
        if process is None:
            return ""
        process.stop(wait=wait)
        return process.stderr

    def _process_failed(self, case: Case, failure: ProcessFailure) -> Outcome:
        self._process_failures += 1
        self._timeouts += isinstance(failure, ReplyTimeout)
        kind: Unreadable = "timeout" if isinstance(failure, ReplyTimeout) else "crash"
        return self._errored(case, kind, str(failure), self.stop())

    def _errored(self, case: Case, kind: Unreadable, reason: str, stderr: str) -> Outcome:
        judgement = Judgement((Fault(kind, reason),))
        return Outcome(case, self._scope.request(case), "errored", reason, judgement, stderr=stderr)

    def _judge(self, case: Case, answer: protocol.Answer) -> Judgement:
        options, instance = self._options, case.instance
        guarantee, tolerance = options.guarantee, options.tolerance
        if case.task == "clique" and answer.weight is not None:
            return judge_weight(
                instance, case.routing, answer.weight, guarantee, tolerance=tolerance
            )
        return judge_routing(
            instance,
            answer.routing,
            guarantee,
            weight=answer.weight,
            tolerance=tolerance,
            collision_free=options.collision_free,
        )

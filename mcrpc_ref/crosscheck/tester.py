"""Send one case to the implementation and judge the reply. Restart the command if it fails."""

from typing import Any, Literal

import attrs

from mcrpc_ref.algorithms.budget import DEFAULT_TIME_LIMIT
from mcrpc_ref.crosscheck import protocol
from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.implementation import Command, Function
from mcrpc_ref.crosscheck.judge import Fault, Judgement, Unreadable, judge_routing, judge_weight
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.process import ProcessFailure, ReplyTimeout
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
    """Tests cases on the implementation. Always call `stop`."""

    def __init__(self, options: Options) -> None:
        self._options, self._scope = options, options.scope
        self._implementation = (
            Function(options.command)
            if callable(options.command)
            else Command(options.command, self._scope, options.timeout)
        )
        self._process_failures = self._timeouts = 0

    @property
    def has_given_up(self) -> bool:
        """Whether the command has failed too often to be started again."""
        return self._process_failures > MAX_RESTARTS or self._timeouts >= MAX_TIMEOUTS

    def reset_restarts(self) -> None:
        """Allow `MAX_RESTARTS` more restarts. Time-outs still count."""
        self._process_failures = 0

    def test(self, case: Case) -> Outcome:
        """Send `case` and judge the reply. Raise `InputError` if the command never starts."""
        answer = self.ask(case)
        return answer if isinstance(answer, Outcome) else self.judge(case, answer)

    def ask(self, case: Case) -> protocol.Answer | Outcome:
        """Send `case`. Return the answer or, if there is none to judge, the outcome."""
        try:
            members = self._implementation.ask(case)
        except ProcessFailure as failure:
            self._process_failures += 1
            self._timeouts += isinstance(failure, ReplyTimeout)
            kind: Unreadable = "timeout" if isinstance(failure, ReplyTimeout) else "crash"
            return self._errored(case, kind, str(failure), self.stop())
        try:
            reply = protocol.reply(members, case, self._options.claims)
        except InputError as error:  # the reply had the right id, so no restart is needed
            stderr = self._implementation.stderr
            return self._errored(case, "malformed", f"malformed reply: {error}", stderr)
        if isinstance(reply, protocol.Skip):
            return Outcome(case, self._scope.request(case), "skipped", reply.reason)
        return reply

    def judge(
        self, case: Case, answer: protocol.Answer, time_limit: float = DEFAULT_TIME_LIMIT
    ) -> Outcome:
        """Judge `answer` by certificates. Our own solver may take `time_limit` seconds."""
        options, instance = self._options, case.instance
        guarantee, tolerance = options.guarantee, options.tolerance
        if case.task == "clique" and answer.weight is not None:
            judgement = judge_weight(
                instance, case.routing, answer.weight, guarantee, tolerance=tolerance
            )
        else:
            judgement = judge_routing(
                instance,
                answer.routing,
                guarantee,
                weight=answer.weight,
                lower_bound=answer.lower_bound,
                lp_value=answer.lp_value,
                tolerance=tolerance,
                collision_free=options.collision_free,
                time_limit=time_limit,
            )
        faults, undecided = judgement.faults, judgement.undecided
        status: Status = "wrong" if faults else "skipped" if undecided else "passed"
        reason = "; ".join(fault.reason for fault in faults) or undecided or ""
        return Outcome(case, self._scope.request(case), status, reason, judgement, answer)

    def stop(self, *, wait: bool = False) -> str:
        """End the command if it is running, and return the end of its standard error."""
        return self._implementation.stop(wait=wait)

    def _errored(self, case: Case, kind: Unreadable, reason: str, stderr: str) -> Outcome:
        judgement = Judgement((Fault(kind, reason),))
        return Outcome(case, self._scope.request(case), "errored", reason, judgement, stderr=stderr)

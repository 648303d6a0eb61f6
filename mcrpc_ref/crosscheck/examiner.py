"""Put one case to the implementation and judge the reply, restarting the command if need be."""

from typing import Any, Literal

import attrs

from mcrpc_ref.crosscheck import protocol
from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.judge import Fault, Judgement, Unreadable, judge_routing, judge_weight
from mcrpc_ref.crosscheck.options import Options
from mcrpc_ref.crosscheck.process import Breakdown, Hang, Process
from mcrpc_ref.support.errors import InputError

MAX_RESTARTS = 5
MAX_HANGS = 2
"""Lower than the restarts, since each one costs a whole time-out."""

Status = Literal["passed", "wrong", "errored", "skipped"]


@attrs.frozen
class Outcome:
    """What came of one case."""

    case: Case
    request: dict[str, Any]
    status: Status
    reason: str
    judgement: Judgement = attrs.Factory(Judgement)
    answer: protocol.Answer | None = None
    stderr: str = ""


class Examiner:
    """Holds the running command. Always call `stop`."""

    def __init__(self, options: Options) -> None:
        self._options, self._scope = options, options.scope
        self._process: Process | None = None
        self._asked = self._breakdowns = self._hangs = 0

    @property
    def has_given_up(self) -> bool:
        """Whether the command has broken down too often to be started again."""
        return self._breakdowns > MAX_RESTARTS or self._hangs >= MAX_HANGS

    def forgive(self) -> None:
        """Allow the same number of restarts again. Hangs stay on the record."""
        self._breakdowns = 0

    def examine(self, case: Case) -> Outcome:
        """Ask and judge. Only a command that cannot be started at all raises `InputError`."""
        first, process, request = self._asked == 0, self._process, self._scope.request(case)
        self._asked += 1
        try:
            if process is None:
                process = self._process = Process(self._options.command)
                process.await_start()
        except Breakdown as breakdown:
            if first:
                raise InputError(str(breakdown)) from None
            return self._broken(case, breakdown)
        try:
            line = process.exchange(protocol.encoded(request, self._asked), self._options.timeout)
            reply = protocol.reply(line, case, self._asked)
        except Breakdown as breakdown:
            return self._broken(case, breakdown)
        except InputError as error:  # the conversation is still in step, so the process may stay
            return self._errored(case, "malformed", f"malformed reply: {error}", process.stderr)
        if isinstance(reply, protocol.Skip):
            return Outcome(case, request, "skipped", reply.reason)
        judgement = self._judge(case, reply)
        status: Status = "wrong" if judgement.faults else "skipped" if judgement.doubt else "passed"
        reason = "; ".join(fault.reason for fault in judgement.faults) or judgement.doubt or ""
        return Outcome(case, request, status, reason, judgement, reply)

    def stop(self, *, gently: bool = False) -> str:
        """End the command if it is running, and return the end of its standard error."""
        process, self._process = self._process, None
        if process is None:
            return ""
        process.stop(gently=gently)
        return process.stderr

    def _broken(self, case: Case, breakdown: Breakdown) -> Outcome:
        self._breakdowns += 1
        self._hangs += isinstance(breakdown, Hang)
        kind: Unreadable = "timeout" if isinstance(breakdown, Hang) else "crash"
        return self._errored(case, kind, str(breakdown), self.stop())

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

"""The implementation under test: a command, or a Python function."""

import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from mcrpc_ref.api.result import Result
from mcrpc_ref.crosscheck import protocol
from mcrpc_ref.crosscheck.case import Case
from mcrpc_ref.crosscheck.process import STDERR_BYTES, Process, ProcessFailure
from mcrpc_ref.crosscheck.scope import Scope
from mcrpc_ref.model import Routing
from mcrpc_ref.support.errors import InputError


class Command:
    """A command that is started when it is first needed, and again after `stop`."""

    def __init__(self, words: Sequence[str], scope: Scope, timeout: float) -> None:
        self._words, self._scope, self._timeout = words, scope, timeout
        self._process: Process | None = None
        self._request_count = 0

    @property
    def stderr(self) -> str:
        """The end of the running command's standard error."""
        return "" if self._process is None else self._process.stderr

    def ask(self, case: Case) -> Mapping[str, Any]:
        """The members of the reply. Raise `ProcessFailure` if there is no reply."""
        self._request_count += 1
        request = protocol.encoded(self._scope.request(case), self._request_count)
        line = (self._process or self._start()).exchange(request, self._timeout)
        return protocol.decoded(line, self._request_count)

    def stop(self, *, wait: bool = False) -> str:
        """End the command if it is running, and return the end of its standard error."""
        process, self._process = self._process, None
        if process is None:
            return ""
        process.stop(wait=wait)
        return process.stderr

    def _start(self) -> Process:
        self._process = Process(self._words)
        try:
            self._process.await_start()
        except ProcessFailure as failure:
            if self._request_count == 1:
                raise InputError(str(failure)) from None
            raise
        return self._process


class Function:
    """A function with the interface of `Command`. An exception counts as a crash."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        self.stderr = ""

    def ask(self, case: Case) -> Mapping[str, Any]:
        """The members of the reply that the function's return value stands for."""
        arguments = [case.instance] if case.task == "solve" else [case.instance, case.routing]
        try:
            returned = self._function(*arguments)
        except (Exception, SystemExit) as error:
            self.stderr = traceback.format_exc()[-STDERR_BYTES:]
            raise ProcessFailure(f"it raised {error!r:.200}") from None
        match returned:
            case Mapping():
                return returned
            case Result():
                return returned.to_json()
            case Routing():
                return {"routing": returned.signs}
            case list() | tuple() if case.task == "solve":
                return {"routing": "".join(map(str, returned))}
        return {"routing" if case.task == "solve" else "clique_weight": returned}

    def stop(self, *, wait: bool = False) -> str:
        """Return the last traceback, and forget it."""
        stderr, self.stderr = self.stderr, ""
        return stderr

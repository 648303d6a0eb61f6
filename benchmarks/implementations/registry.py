"""The list of implementations, each with the options that state what it claims."""

from collections.abc import Callable
from typing import NamedTuple

from benchmarks.implementations.parts import Ring


class Implementation(NamedTuple):
    """`function` takes a `Ring`, and for the task `clique` its routes too."""

    function: Callable
    kind: str
    options: dict

    @property
    def group(self):
        """The name of its module: `right`, `development` or `held_out`."""
        return self.function.__module__.rpartition(".")[2]

    @property
    def task(self):
        """The value of `--task`."""
        return "clique" if self.kind == "clique" else "solve"

    def reply(self, request):
        """The members of the reply, without the id."""
        ring = Ring(request["instance"])
        if self.task == "clique":
            return {"clique_weight": str(self.function(ring, ring.routes(request["routing"])))}
        answer = self.function(ring)
        return answer if isinstance(answer, dict) else {"routing": answer}


IMPLEMENTATIONS = {}


def implementation(kind, **options):
    """Register a function as an `exact` solver, a `heuristic` or a `clique` routine."""

    def register(function):
        IMPLEMENTATIONS[function.__name__] = Implementation(function, kind, options)
        return function

    return register

"""Why a certificate is not verified. Each fault names the rule or the limit concerned."""

from typing import Literal


class Fault(Exception):
    """The certificate breaks `rule` at `place`."""

    verdict: Literal["rejected", "malformed", "inconclusive"]

    def __init__(self, rule: str, place: str, cause: str) -> None:
        super().__init__(f"{place}: {cause}")
        self.rule = rule


class Malformed(Fault):
    """Not JSON, not the schema, or past a limit."""

    verdict = "malformed"


class Rejected(Fault):
    """Well formed, but a step does not hold."""

    verdict = "rejected"


class TooCostly(Fault):
    """Checking it would pass the limit on work or memory. Its claims may be true or false."""

    verdict = "inconclusive"

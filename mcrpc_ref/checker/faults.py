"""The two ways in which a certificate fails. Each fault names the rule that is broken."""

from typing import Literal


class Fault(Exception):
    """The certificate breaks `rule` at `place`."""

    verdict: Literal["rejected", "malformed"]

    def __init__(self, rule: str, place: str, cause: str) -> None:
        super().__init__(f"{place}: {cause}")
        self.rule = rule


class Malformed(Fault):
    """Not JSON, not the schema, or past a limit."""

    verdict = "malformed"


class Rejected(Fault):
    """Well formed, but a step does not hold."""

    verdict = "rejected"

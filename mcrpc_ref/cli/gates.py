"""Gates: the claims on a command line that decide its exit code."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

import attrs

from mcrpc_ref.batch.records import Record
from mcrpc_ref.cli.exits import Exit, worst
from mcrpc_ref.support.figures import counted, figure
from mcrpc_ref.verification.standing import Standing

Ruling = Literal["passed", "failed", "undecided"]

_EXITS = {
    "passed": Exit.OK,
    "failed": Exit.FALSE_CLAIM,
    "undecided": Exit.INCONCLUSIVE,
    "verified": Exit.OK,
    "rejected": Exit.FALSE_CLAIM,
    "malformed": Exit.BAD_INPUT,
    "inconclusive": Exit.INCONCLUSIVE,
}
_FLAGS = {
    "interrupted": Exit.INTERRUPTED,
    "bug": Exit.BUG,
    "error": Exit.BAD_INPUT,
    "inconclusive": Exit.INCONCLUSIVE,
}


@attrs.frozen
class Gate:
    """The ruling on one option, which `name` spells as in the JSON output."""

    name: str
    ruling: Ruling
    reason: str
    leads: bool = False
    """Whether it is said before the status, where "feasible" would be read as "it fits"."""

    def __str__(self) -> str:
        return f"--{self.name.replace('_', '-')} {self.ruling}: {self.reason}"


def optimality(standing: Standing) -> Gate:
    """The ruling on `--require-optimal`, which a gap leaves undecided."""
    measure = "the number of wavelengths" if standing.is_plan else "the clique weight"
    if standing.status == "optimal":
        return Gate("require_optimal", "passed", f"the lower bound meets {measure}")
    return Gate("require_optimal", "undecided", f"the lower bound is below {measure}")


def within(standing: Standing, ratio: Fraction) -> Gate:
    """The ruling on `--within`."""
    claim, subject = f"within {figure(ratio)} times the optimum", _subject(standing)
    match standing.is_within(ratio):
        case True:
            return Gate("within", "passed", f"the lower bound proves the {subject} {claim}")
        case False:
            return Gate("within", "failed", f"a better {subject} shows that it is not {claim}")
    return Gate("within", "undecided", f"the {subject} may or may not be {claim}")


def fitting(standing: Standing, limit: Fraction) -> Gate:
    """The ruling on `--at-most` where it asks whether anything fits."""
    fact, most = fact_of(standing), figure(limit)
    match standing.is_at_most(limit):
        case True:
            return Gate("at_most", "passed", f"it fits: {fact}, at most {most}")
        case False:
            needs = f"every {_subject(standing)} needs at least {figure(standing.bound)}"
            reason = f"it does not fit: {needs}, more than {most}"
            return Gate("at_most", "failed", reason, leads=True)
    reason = f"{fact}, but the lower bound does not rule out {most}"
    return Gate("at_most", "undecided", reason, leads=True)


def around(status: str, gates: Sequence[Gate]) -> list[str]:
    """The status and the rulings, in the order in which they are said."""
    first = [str(gate) for gate in gates if gate.leads]
    return [*first, status, *(str(gate) for gate in gates if not gate.leads)]


def fact_of(standing: Standing) -> str:
    """What was reached, as a clause."""
    if standing.is_plan:
        return f"the plan uses {counted(int(standing.value), 'wavelength')}"
    return f"the clique weight is {figure(standing.value)}"


def _subject(standing: Standing) -> str:
    return "plan" if standing.is_plan else "routing"


def gated(record: Record, *gates: Gate) -> Record:
    """The record with these rulings as its gates."""
    return record | {"gates": {gate.name: gate.ruling for gate in gates}} if gates else record


def exit_of(record: Record) -> Exit:
    """The exit that one input calls for. It is read off the JSON, so the two cannot disagree."""
    words = [record.get("verdict", "verified"), *record.get("gates", {}).values()]
    flagged = [code for flag, code in _FLAGS.items() if flag in record]
    return worst([*(_EXITS[word] for word in words), *flagged])

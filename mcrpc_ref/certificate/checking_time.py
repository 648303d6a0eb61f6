"""Estimates of the seconds needed to write a certificate and run both checkers on it.

The searches subtract these from their time limit, so that the limit covers the check as well.
"""

from mcrpc_ref.certificate.evidence import CliqueProof
from mcrpc_ref.model import Instance
from mcrpc_ref.model.wavelengths import Assignment

OVERTIME = 1.0
"""How far past the time limit the check may run."""

PER_BYTE = 1e-6
"""For each byte of a tree's JSON."""
PER_ROW_CHARACTER = 2e-6
PER_TERM = 4e-7
"""For one row and one unsettled demand, in one leaf."""
PER_TREE_STEP = 1e-4
"""For a typical step of a finished tree, where its terms have not been counted."""

_PER_FLOW_ENTRY = 1.5e-5
_PER_RANGE = 1e-4
_PER_PRICE = 2e-5
_PER_CAP_STEP = 1.2e-6
_TIMES_THE_WEIGHING = 7


def of_routing(weighing_seconds: float) -> float:
    """For an instance and one routing, given how long it took to find its heaviest clique."""
    return _TIMES_THE_WEIGHING * weighing_seconds


def of_cover(clique: CliqueProof) -> float:
    """For a routing's cover, which is long where many links are nearly tied."""
    return _PER_FLOW_ENTRY * sum(len(stretch.flow) for stretch in clique.cover)


def of_assignment(assignment: Assignment) -> float:
    """For the ranges of wavelengths in a plan."""
    return _PER_RANGE * sum(map(len, assignment))


def of_priced_row(instance: Instance) -> float:
    """For a priced row and its leaves. Its cap is recomputed from the lower end of each demand."""
    starts = len({low for low, _ in instance.ends})
    return len(instance.demands) * (_PER_PRICE + starts * _PER_CAP_STEP)

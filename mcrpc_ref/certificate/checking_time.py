"""Estimates of the seconds needed to write a certificate and run both checkers on it.

The searches subtract these from their time limit, so that the limit covers the check as well.
"""

from typing import NamedTuple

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
PER_BATCH_STEP = 5e-4
"""For a step of a tree that is grown in batches, whose leaves have many rows."""

_PER_FLOW_ENTRY = 1.5e-5
_PER_RANGE = 1.2e-4
_PER_PRICE = 2e-5
_PER_CAP_STEP = 2.5e-7
_TIMES_THE_WEIGHING = 7
_PER_PRINTED_DEMAND = 3e-5
_PER_TABLE_ROW = 8e-5
_PER_DRAWN_DEMAND = 2.5e-4

_STEPS_FOR_PRICES, _STEPS_FOR_PRICES_PER_DEMAND = 30_000_000, 2000
"""The part of the checker's default cost limit that priced rows may use. It grows with the file."""
_MAX_PRICES = 600_000
"""The number of prices that fit in about a quarter of the largest certificate."""


def of_routing(weighing_seconds: float) -> float:
    """For an instance and one routing, given how long it took to find its heaviest clique."""
    return _TIMES_THE_WEIGHING * weighing_seconds


def of_cover(clique: CliqueProof) -> float:
    """For a routing's cover, which is long where many links are nearly tied."""
    return _PER_FLOW_ENTRY * sum(len(stretch.flow) for stretch in clique.cover)


def of_assignment(assignment: Assignment) -> float:
    """For the ranges of wavelengths in a plan."""
    return _PER_RANGE * sum(map(len, assignment))


def of_outputs(demands: int, table: bool, report: bool) -> float:
    """For the printed result, and for a routes table and a report if they are asked for."""
    return demands * (_PER_PRINTED_DEMAND + table * _PER_TABLE_ROW + report * _PER_DRAWN_DEMAND)


class PricedRows(NamedTuple):
    """What one priced row and its leaves take, and how many such rows a certificate may have."""

    seconds: float
    most: int


def of_priced_rows(instance: Instance, keepers: int) -> PricedRows:
    """For rows that price every route, and whose caps concern `keepers` kept routes in all.

    The checker finds the best total price from each node at which a gap may start.
    """
    demands, nodes = len(instance.demands), len({node for ends in instance.ends for node in ends})
    steps = min(nodes, demands) * (2 * demands + 3 * nodes) + 36 * keepers + 20 * demands + 1
    allowed = max(_STEPS_FOR_PRICES, _STEPS_FOR_PRICES_PER_DEMAND * demands)
    most = min(allowed // steps, max(1, _MAX_PRICES // (demands + keepers + 1)))
    return PricedRows(_PER_PRICE * demands + _PER_CAP_STEP * steps, most)

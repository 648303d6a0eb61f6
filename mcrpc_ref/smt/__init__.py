"""Solve an instance, or decide a certificate's claims, with Z3 and from the definitions alone.

This package uses the model's `Instance` as plain data. It uses none of the model's geometry, the
algorithms, the certificate or the checker, so it cannot share a bug with them. See docs/z3.md.
"""

from mcrpc_ref.smt.export import PlanTooLarge, Query, queries
from mcrpc_ref.smt.opinion import Opinion, require_same_reading, second_opinion
from mcrpc_ref.smt.search import Minimum, minimise

__all__ = [
    "Minimum",
    "Opinion",
    "PlanTooLarge",
    "Query",
    "minimise",
    "queries",
    "require_same_reading",
    "second_opinion",
]

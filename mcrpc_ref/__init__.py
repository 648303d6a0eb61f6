"""Minimum clique routing on a ring, with certificates that a small checker verifies.

>>> from mcrpc_ref import Instance, check, solve
>>> instance = Instance.build(8, [(1, 4, 2), (2, 3, 4), (5, 8, 1), (6, 7, 3)])
>>> result = solve(instance)
>>> result.routing, result.clique_weight, result.status
('-+-+', Fraction(5, 1), 'optimal')
>>> check(result.certificate).verdict
'verified'

docs/python-api.md lists what is public.
"""

from typing import TYPE_CHECKING

from mcrpc_ref.support.lazy import lazy_exports

if TYPE_CHECKING:
    from mcrpc_ref.api import METHODS, Method, certify, check, plan, solve, uncross
    from mcrpc_ref.api.result import Result
    from mcrpc_ref.certificate import Certificate
    from mcrpc_ref.checker import Verdict
    from mcrpc_ref.formats import read_input, read_instance
    from mcrpc_ref.model import Demand, Instance, Ring, Route, Routing
    from mcrpc_ref.support.errors import FalseClaim, InputError
    from mcrpc_ref.verification.bounds import Status
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "api": "METHODS Method certify check plan solve uncross",
            "certificate": "Certificate",
            "checker": "Verdict",
            "support.errors": "FalseClaim InputError",
            "formats": "read_input read_instance",
            "model": "Demand Instance Ring Route Routing",
            "api.result": "Result",
            "verification.bounds": "Status",
        },
    )

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "Certificate",
    "Demand",
    "FalseClaim",
    "InputError",
    "Instance",
    "Method",
    "Result",
    "Ring",
    "Route",
    "Routing",
    "Status",
    "Verdict",
    "certify",
    "check",
    "plan",
    "read_input",
    "read_instance",
    "solve",
    "uncross",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""The checker: standard library only, exact arithmetic, no search.

Copy this folder anywhere and run `python -m checker CERTIFICATE...` beside it. A certificate is
verified when two checkers accept it. The ordinary one enforces docs/certificate-format.md, and
names the step that fails. The proved one, in `extracted.py`, is what docs/trust.md is about.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from typing import NamedTuple

from . import ordinary, proved
from .cost import Meter, estimate
from .cuts import Count
from .faults import Fault, TooCostly
from .problem import Problem
from .schema import MAX_BYTES, Document, load, parse
from .statement import Claims, Instance
from .verdict import Verdict

__all__ = ["Verdict", "accepts", "check_file", "check_text"]

OUT_OF_MEMORY = Verdict("inconclusive", ("file: not checked: ran out of memory",), "memory")


def accepts(data: bytes | str) -> bool:
    """Whether the proved code alone accepts the certificate. It does not enforce the format."""
    try:
        with _collector_paused():
            return proved.established(data) is not None
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        return False  # what cannot be read is not accepted


class Verified(NamedTuple):
    """A certificate that both checkers accept."""

    instance: Instance
    claims: Claims
    """These two are the values that the proved code was given."""
    document: Document
    """The parsed file, for its names, witnesses and method. It has no cover, rows or tree."""


def verify(
    data: bytes | str, *, limit: int = MAX_BYTES, cost_limit: int | None = 1
) -> tuple[Verdict, Verified | None]:
    """The verdict and, if it is "verified", what was verified.

    `limit` is the size limit in bytes. For `cost_limit`, see `check_text`. A `MemoryError` is not
    caught. If the two checkers disagree, that is a bug and no verdict, so it raises `RuntimeError`.
    """
    if cost_limit is not None and (type(cost_limit) is not int or cost_limit < 1):
        raise ValueError(f"cost_limit: expected None or a whole number from 1, not {cost_limit!r}")
    with _collector_paused():
        try:
            document = parse(load(data, limit))
            problem, count = Problem(document["instance"]), None
            if cost_limit is not None:
                count = Meter(len(data), cost_limit).add
                count(*estimate(problem, document))
            findings = ordinary.findings(problem, document)
            del problem, document["cover"], document["rows"], document["tree"]  # to free memory
            instance, claims = _proved(data, count)
        except Fault as fault:
            return Verdict(fault.verdict, (str(fault),), fault.rule), None
    return _verdict(claims, findings), Verified(instance, claims, document)


def _proved(data: bytes | str, count: Count | None) -> tuple[Instance, Claims]:
    """Run the proved code on a certificate that the ordinary checker accepts."""
    try:
        statement = proved.established(data, count)
    except (MemoryError, TooCostly):
        raise
    except Exception as error:
        raise RuntimeError("the proved checker failed on an accepted certificate") from error
    if statement is None:
        raise RuntimeError("the proved checker refuses a certificate that the other one accepts")
    return statement


def vet(data: bytes | str, *, limit: int = MAX_BYTES) -> None:
    """Raise the `Fault` that the ordinary checker finds. Passing this alone verifies nothing."""
    with _collector_paused():
        document = parse(load(data, limit))
        ordinary.findings(Problem(document["instance"]), document)


def _verdict(claims: Claims, further: list[str]) -> Verdict:
    """The verdict "verified", with the figures that the proved code was given."""
    (routing, weight), bound = claims.main, claims.lower_bound
    findings = (
        f"the routing's heaviest clique weighs {weight}",
        f"every routing has a clique of weight at least {bound}",
        *(["the routing is optimal"] if weight == bound else []),
        *further,
    )
    verdict = Verdict("verified", findings, None, routing, weight, bound)
    if (plan := claims.plan) is None:
        return verdict
    return verdict._replace(wavelengths=plan.wavelengths, wavelength_bound=plan.wavelength_bound)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A check makes millions of tuples and almost no cycles, so garbage collection wastes time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def read(path: str | PathLike[str]) -> bytes:
    """The file, or enough of it to show that it is past the size limit."""
    with open(path, "rb") as file:
        return file.read(MAX_BYTES + 1)


def check_text(data: bytes | str, *, cost_limit: int | None = 1) -> Verdict:
    """Check a certificate given as JSON text.

    The verdict is "inconclusive" if memory runs out, or if checking would take more than
    `cost_limit` times the default limit on work or memory. None means no limit.
    """
    try:
        return verify(data, cost_limit=cost_limit)[0]
    except MemoryError:
        return OUT_OF_MEMORY


def check_file(path: str | PathLike[str], *, cost_limit: int | None = 1) -> Verdict:
    """Check the certificate in a file, as `check_text` does."""
    try:
        return check_text(read(path), cost_limit=cost_limit)
    except OSError as error:
        return Verdict("malformed", (f"file: {error.strerror}",), "file")
    except MemoryError:
        return OUT_OF_MEMORY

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
from .faults import Fault
from .schema import MAX_BYTES, Document, load, parse
from .statement import Claims, Instance
from .verdict import Verdict

__all__ = ["Verdict", "accepts", "check_file", "check_text"]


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


def verify(data: bytes | str, *, limit: int = MAX_BYTES) -> tuple[Verdict, Verified | None]:
    """The verdict and, if it is "verified", what was verified. `limit` is the size limit in bytes.

    If the two checkers disagree, that is a bug here and no verdict, so it raises `RuntimeError`.
    """
    with _collector_paused():
        try:
            document = parse(load(data, limit))
            findings = ordinary.findings(document)
        except Fault as fault:
            return Verdict(fault.verdict, (str(fault),), fault.rule), None
        del document["cover"], document["rows"], document["tree"]  # to free memory
        try:
            statement = proved.established(data)
        except Exception as error:
            raise RuntimeError("the proved checker failed on an accepted certificate") from error
    if statement is None:
        raise RuntimeError("the proved checker refuses a certificate that the other one accepts")
    instance, claims = statement
    return _verdict(claims, findings), Verified(instance, claims, document)


def vet(data: bytes | str, *, limit: int = MAX_BYTES) -> None:
    """Raise the `Fault` that the ordinary checker finds. Passing this alone verifies nothing."""
    with _collector_paused():
        ordinary.findings(parse(load(data, limit)))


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


def check_text(data: bytes | str) -> Verdict:
    """Check a certificate given as JSON text."""
    return verify(data)[0]


def check_file(path: str | PathLike[str]) -> Verdict:
    """Check the certificate in a file."""
    try:
        return check_text(read(path))
    except OSError as error:
        return Verdict("malformed", (f"file: {error.strerror}",), "file")

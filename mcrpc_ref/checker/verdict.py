"""What a check found."""

from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self

_PLAN_FIGURES = "wavelengths", "wavelength_bound"


class _Fields(NamedTuple):
    verdict: Literal["verified", "rejected", "malformed", "inconclusive"]
    findings: tuple[str, ...]
    """What has been established, or else the step that fails and why."""
    rule: str | None = None
    routing: str | None = None
    clique_weight: Fraction | None = None
    lower_bound: Fraction | None = None


class Verdict(_Fields):
    """An immutable value that is true only when `verdict` is "verified".

    A plan's two figures are attributes and not items, because callers may unpack the six items.
    """

    wavelengths: int | None = None
    wavelength_bound: int | None = None

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    @property
    def optimal(self) -> bool:
        """Whether the plan, or without one the routing, is established to be optimal."""
        if self.wavelengths is not None:
            return bool(self) and self.wavelengths == self.wavelength_bound
        return bool(self) and self.clique_weight == self.lower_bound

    def _replace(self, **changes: Any) -> Self:
        figures = {key: changes.pop(key) for key in _PLAN_FIGURES if key in changes}
        changed = super()._replace(**changes)
        vars(changed).update(vars(self) | figures)
        return changed

    __replace__ = _replace  # for `copy.replace`

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Verdict is immutable: cannot set {name!r}")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a Verdict is immutable: cannot delete {name!r}")

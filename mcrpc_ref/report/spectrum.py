"""The wavelengths that a plan leaves free, in words."""

from collections.abc import Iterable
from itertools import chain, pairwise

from mcrpc_ref.model.wavelengths import Range, Ranges, count, merged
from mcrpc_ref.report.captions import wavelengths_text
from mcrpc_ref.report.content import Content
from mcrpc_ref.report.text import counted, number
from mcrpc_ref.verification.answer import VerifiedPlan

_MAX_WORK = 3_000_000
_MAX_LINKS = 300
"""The links are listed one by one up to this many, and up to `_MAX_WORK` links times ranges."""


def free_everywhere(content: Content, plan: VerifiedPlan) -> str:
    """A sentence on the wavelengths that no link uses."""
    free = _free(chain.from_iterable(plan.assignment), content.capacity)
    considered = wavelengths_text(content, ((1, content.capacity),))
    if not free:
        return f"Of the wavelengths {considered}, none is free all round the ring."
    verb = "is" if count(free) == 1 else "are"
    return (
        f"Of the wavelengths {considered}, {number(count(free))} {verb} free all round the ring:"
        f" {wavelengths_text(content, free)}."
    )


def free_by_link(content: Content, plan: VerifiedPlan) -> list[tuple[str, str]]:
    """Each link's name and its free wavelengths. It is empty if the plan is too large for that."""
    links, ranges = len(content.nodes), sum(map(len, plan.assignment))
    is_complete = len(content.listed) == len(plan.assignment)
    if not is_complete or links > _MAX_LINKS or links * ranges > _MAX_WORK:
        return []
    rows = []
    for link in range(links):
        users = (arc for arc in content.listed if (link - arc.first) % links < arc.length)
        free = _free((r for arc in users for r in plan.assignment[arc.demand]), content.capacity)
        words = f"{number(count(free))} free: {wavelengths_text(content, free)}"
        if len(free) > 1:
            widest = max(last - first + 1 for first, last in free)
            words += f". The widest range has {counted(widest, 'wavelength')}"
        name = f"{content.name(link)} to {content.name(link + 1)}"
        rows.append((name, f"{words}." if free else "None free."))
    return rows


def _free(used: Iterable[Range], capacity: int) -> Ranges:
    """The wavelengths from 1 to `capacity` that are not in `used`."""
    taken = [(0, 0), *merged(r for r in used if r[0] <= capacity), (capacity + 1, capacity + 1)]
    between = ((below[1] + 1, above[0] - 1) for below, above in pairwise(taken))
    return tuple((first, last) for first, last in between if first <= last)

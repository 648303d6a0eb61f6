"""The ordinary checker: every rule of the format, with the place where it is broken."""

from .bound import lower_bound
from .claims import CLAIMS
from .clique import clique_weight
from .faults import Malformed
from .plan import merged
from .problem import Problem
from .schema import Document


def findings(problem: Problem, document: Document) -> list[str]:
    """Raise at the first broken rule. Returns what the further claims say, in words."""
    if problem.kept and "plan" not in document:
        raise Malformed("keep-plan", "instance", "only a certificate with a plan may have `keep`")
    clique_weight(problem, document)
    lower_bound(problem, document)
    said = [claim(problem, document) for key, claim in CLAIMS.items() if key in document]
    if "plan" in document and _shows_adjacency(document["plan"]["assignment"]):
        said.append("each demand has adjacent wavelengths")
    if problem.pinned:  # say so: with every demand pinned, any routing is optimal
        pins = f"{len(problem.pinned)} of the {len(problem.spans)} demands"
        said.append(f"the instance pins {pins}, and the bounds hold only while the pins are kept")
    return said


def _shows_adjacency(assignment: list[list[list[int]]]) -> bool:
    """Whether no demand has two separate ranges, and some demand has several wavelengths."""
    joined = [merged(ranges) for ranges in assignment if ranges]
    return all(len(ranges) == 1 for ranges in joined) and any(a < b for [(a, b)] in joined)

"""The ordinary checker: every rule of the format, with the place where it is broken."""

from .bound import lower_bound
from .claims import CLAIMS
from .clique import clique_weight
from .problem import Problem
from .schema import Document


def findings(document: Document) -> list[str]:
    """Raise at the first broken rule. Returns what the further claims say, in words."""
    problem = Problem(document["instance"])
    clique_weight(problem, document)
    lower_bound(problem, document)
    said = [claim(problem, document) for key, claim in CLAIMS.items() if key in document]
    if problem.pinned:  # say so: with every demand pinned, any routing is optimal
        pins = f"{len(problem.pinned)} of the {len(problem.spans)} demands"
        said.append(f"the instance pins {pins}, and the bounds hold only while the pins are kept")
    return said

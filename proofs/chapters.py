"""Every lemma, by the module that states it."""

import sys
from importlib import import_module
from pathlib import Path

from proofs.kernel.lemmas import LEMMAS, Lemma

CHAPTERS = (
    "theorems.geometry",
    "ties",
    "sums",
    "theorems.cliques",
    "theorems.partition",
    "theorems.two_approximation",
    "theorems.three_halves",
    "theorems.collisions",
    "theorems.critical",
    "theorems.parallel",
    "theorems.extreme",
    "small_rings",
)
"""The order of reading. Each imports only those before it."""


def modules() -> list[str]:
    """The chapters, then any other module that could state a lemma, so that none is overlooked."""
    root = Path(__file__).parent
    found = (".".join(path.relative_to(root).with_suffix("").parts) for path in root.rglob("*.py"))
    others = {
        name.removesuffix(".__init__") for name in found if not name.startswith(("coq.", "__"))
    }
    return [*CHAPTERS, *sorted(others.difference(CHAPTERS))]


def load(chapter: str) -> list[Lemma]:
    """State the chapter's lemmas, and return them."""
    module = import_module(f"proofs.{chapter}")
    return [lemma for lemma in LEMMAS.values() if lemma.module == module.__name__]


def title(lemma: Lemma) -> str:
    """The first line of the lemma's chapter."""
    return (sys.modules[lemma.module].__doc__ or lemma.module).splitlines()[0]

"""Find and import the modules that state lemmas."""

import sys
from importlib import import_module
from pathlib import Path

from proofs.kernel.lemmas import LEMMAS, Lemma

LEMMA_MODULES = (
    "theorems.geometry",
    "model_code",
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
"""In reading order: each module imports only those before it."""


def modules() -> list[str]:
    """`LEMMA_MODULES`, then every other module in the folder, so that no lemma is missed."""
    root = Path(__file__).parent
    found = (".".join(path.relative_to(root).with_suffix("").parts) for path in root.rglob("*.py"))
    others = {
        name.removesuffix(".__init__") for name in found if not name.startswith(("coq.", "__"))
    }
    return [*LEMMA_MODULES, *sorted(others.difference(LEMMA_MODULES))]


def load(module_name: str) -> list[Lemma]:
    """Import the module, and return the lemmas that it states."""
    module = import_module(f"proofs.{module_name}")
    return [lemma for lemma in LEMMAS.values() if lemma.module == module.__name__]


def title(lemma: Lemma) -> str:
    """The first line of the docstring of the lemma's module."""
    return (sys.modules[lemma.module].__doc__ or lemma.module).splitlines()[0]

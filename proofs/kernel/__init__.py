"""The trusted part of the proofs: what counts as a definition, a lemma and a proof."""

from proofs.kernel.definitions import define, maximum, recursion, table
from proofs.kernel.lemmas import FalseVariant, induction, lemma
from proofs.kernel.logic import Fact, Term, every, some

__all__ = [
    "Fact",
    "FalseVariant",
    "Term",
    "define",
    "every",
    "induction",
    "lemma",
    "maximum",
    "recursion",
    "some",
    "table",
]

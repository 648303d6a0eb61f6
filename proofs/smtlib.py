"""The lemmas' queries as SMT-LIB 2, for another solver to decide."""

from collections.abc import Iterator

import z3

from proofs.kernel.lemmas import Lemma


def scripts(lemma: Lemma) -> Iterator[tuple[str, str]]:
    """A file name and a script for each query. The lemma holds if each is `unsat`."""
    for name, query in lemma.queries().items():
        solver = z3.SimpleSolver()
        solver.add(*query)
        header = [
            f"; {name} ({lemma.scope})",
            f"; {lemma.description}",
            f"; Lemmas assumed: {', '.join(lemma.cites) or 'none'}",
            "(set-logic ALL)",
            "(set-info :status unsat)",
        ]
        yield f"{name}.smt2", "\n".join([*header, solver.sexpr(), "(check-sat)\n"])

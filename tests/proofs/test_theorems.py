"""The lemmas, checked by other means: cvc5, written-out instances, and brute force."""

import re
from importlib import import_module
from itertools import combinations
from pathlib import Path

import attrs
import cvc5
import pytest
import z3

from mcrpc_ref.model import Instance
from proofs import small_rings
from proofs.catalogue import LEMMA_MODULES, load
from proofs.kernel.finite import expander
from proofs.kernel.lemmas import LEMMAS, with_citations
from proofs.kernel.prover import prove
from proofs.smtlib import scripts
from tests import brute

DOCS = Path(__file__).parents[2] / "docs"

# cvc5 is too slow on these for a test. docs/proofs.md says how it fares.
SLOW_IN_CVC5 = {"direct-three-halves-5", "direct-collision-theorem-5"}


def cvc5_answer(script):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("enum-inst", "true")
    solver.setOption("tlimit-per", "600000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "lemma")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer += command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


@pytest.mark.parametrize("module_name", LEMMA_MODULES)
def test_cvc5_agrees(module_name):
    answers = {
        name: cvc5_answer(script)
        for lemma in load(module_name)
        if lemma.name not in SLOW_IN_CVC5
        for name, script in scripts(lemma)
    }
    assert answers
    assert answers == dict.fromkeys(answers, "unsat")


def test_cvc5_can_disagree():
    load("theorems.geometry")
    ((_, script),) = scripts(attrs.evolve(LEMMAS["colliding-is-parallel"], given=[]))
    assert cvc5_answer(script.replace("(set-info :status unsat)", "")) != "unsat"


@pytest.mark.parametrize("module_name", [c for c in LEMMA_MODULES if c.startswith("theorems")])
def test_each_statement_holds_when_written_out_for_two_demands(module_name):
    """This check uses none of the kernel's unfolding, citations or induction."""
    for lemma in load(module_name):
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.set(rlimit=50_000_000)
        small = expander(2).satisfying(z3.Not(lemma.statement))
        solver.add(z3.And(small, z3.Int("n") <= 8).translate(solver.ctx))
        assert solver.check() == z3.unsat, lemma.name


def counterexample(module_name, name):
    load(module_name)
    *_, outcome = prove(with_citations([name]))
    (example,) = outcome.counterexamples
    instance = Instance.build(example.nodes, example.demands)
    weights = {signs: brute.clique_weight(instance, signs) for signs in brute.routings(instance)}
    free = {signs: w for signs, w in weights.items() if not brute.collisions(instance, signs)}
    return example, instance, min(weights.values()), free


def test_the_counterexample_with_weights_is_real():
    _, _, optimum, free = counterexample("theorems.collisions", "collision-theorem")
    assert optimum < min(free.values())


def test_the_counterexample_to_the_printed_proposition_is_real():
    example, instance, optimum, free = counterexample("theorems.parallel", "parallel-proposition")
    p = int(example.values["p"])
    low, high = instance.ends[p]
    others = [ends for at, ends in enumerate(instance.ends) if at != p]
    plus = [(a, b) for a, b in others if {a, b} <= set(range(low, high + 1))]
    minus = [(a, b) for a, b in others if not {a, b} & set(range(low + 1, high))]
    assert sorted(plus + minus) == sorted(others)
    assert len(plus) >= len(minus)
    assert {demand.weight for demand in instance.demands} == {1}
    assert optimum < min(weight for signs, weight in free.items() if signs[p] == "-")


def test_each_documented_theorem_exists_and_has_a_false_variant():
    for module_name in LEMMA_MODULES:
        load(module_name)
    page = (DOCS / "proofs.md").read_text(encoding="utf-8")
    cells = re.findall(r"^\| (`[a-z][a-z0-9`, -]*`) \|", page, re.MULTILINE)
    names = [name for cell in cells for name in re.findall(r"`(.*?)`", cell)]
    assert len(names) > 15
    assert [name for name in names if not LEMMAS[name].false_variants] == []


def test_the_theory_page_links_to_functions_and_lemmas_where_they_are():
    for module_name in LEMMA_MODULES:
        load(module_name)
    page = (DOCS / "theory.md").read_text(encoding="utf-8")
    lemmas = re.findall(r"\[`([\w-]+)`\]\(\.\./(proofs/[\w/]+)\.py\)", page)
    functions = re.findall(r"\[`(\w+)`\]\(\.\./(mcrpc_ref/[\w/]+)\.py\)", page)
    assert min(len(lemmas), len(functions)) >= 8
    for name, path in lemmas:
        assert LEMMAS[name].module == path.replace("/", ".")
    for name, path in functions:
        module = import_module(path.replace("/", "."))
        assert getattr(module, name).__module__ == module.__name__


@pytest.mark.parametrize("size", range(2, 9))
def test_the_small_rings_have_all_their_maximal_cliques(size):
    networkx = pytest.importorskip("networkx")
    ends = combinations(range(1, size + 1), 2)
    routes = [brute.links(size, *pair, sign) for pair in ends for sign in "+-"]
    graph = networkx.empty_graph(routes)
    graph.add_edges_from((a, b) for a, b in combinations(routes, 2) if a & b)
    listed = small_rings.cliques(size)
    assert set(map(frozenset, listed)) == set(map(frozenset, networkx.find_cliques(graph)))
    assert len(listed) == 2 ** (size - 1)

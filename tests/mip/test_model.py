"""Real solvers reach the brute-force optimum on the exported model, and their files certify."""

import random
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import InputError, Instance, generators, solve
from mcrpc_ref.mip import formulation, model_text, writing
from tests import brute, cases
from tests.commands import METRO, saved
from tests.mip import solvers


def written(instance, path):
    path.write_text(model_text(instance, path.suffix[1:]))
    return path


def seeded(seed):
    """In turn: equal, whole, decimal and other fractional weights; with and without constraints."""
    draw = random.Random(seed)
    size, denominator = draw.randint(2, 12), (1, 1, 100, 21)[seed % 4]

    def weight():
        return Fraction(draw.randint(0, 20 * denominator), denominator) if seed % 4 else 1

    rows = [[*draw.sample(range(1, size + 1), 2), weight()] for _ in range(seed % 9)]
    if seed % 3 == 0:
        rows = [[*row, None, draw.choice([None, None, "+", "-"]), weight()] for row in rows]
    return Instance.build(size, rows)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("solver", [solvers.highs, solvers.scip, solvers.cbc])
def test_solvers_reach_the_optimum_and_certify_reads_their_files(mcrpc, tmp_path, solver, suffix):
    model, solution = tmp_path / f"model.{suffix}", tmp_path / "model.sol"
    for seed in range(24):
        source = saved(instance := seeded(seed), tmp_path / "ring.json")
        optimum = brute.optimum(instance)
        assert mcrpc("convert", source, "--output", model) == (0, "", "")
        assert solver(model, solution) == pytest.approx(optimum, abs=1e-4)
        run = mcrpc("certify", source, "--routing-file", solution, "--require-optimal", "--json")
        assert (run.code, run.err) == (0, "")
        assert Fraction(run.objects[0]["clique_weight"]) == optimum


@settings(max_examples=150)
@given(cases.constrained(max_demands=9), st.data())
def test_with_the_routing_fixed_the_objective_is_its_clique_weight(tmp_path, instance, data):
    signs = "".join(d.pin or data.draw(st.sampled_from("+-")) for d in instance.demands)
    solver = solvers.read_in_highs(written(instance, tmp_path / "model.mps"))
    for demand, sign in enumerate(signs):
        solver.changeColBounds(solver.getColByName(f"x{demand}")[1], sign == "+", sign == "+")
    solver.run()
    solver.resetGlobalScheduler(True)
    assert solver.getObjectiveValue() == pytest.approx(brute.clique_weight(instance, signs))


@pytest.mark.parametrize("seed", range(6))
def test_its_relaxation_is_the_lp_of_the_paper(tmp_path, seed):
    instance = generators.random(nodes=12, demands=14, max_weight=30, seed=seed)
    model = written(instance, tmp_path / "model.lp")
    relaxed = solvers.highs(model, tmp_path / "model.sol", solve_relaxation=True)
    assert relaxed == pytest.approx(solve(instance, "lp").answer.lp_value)


@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("weight", ["999999999999999", "0.123456789012345", "1234567.1", "2e-09"])
def test_fifteen_digits_are_written_as_they_are(weight, format):
    words = model_text(Instance.build(2, [(1, 2, weight)]), format).split()
    assert f"-{weight}" in words


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([10**15 + 1], "1e15 or more"),
        ([10**400], "1e15 or more"),
        ([6 * 10**14] * 2, "1e15 or more"),
        (["0.1234567890123456"], "over 15 significant digits"),
        ([10**9, "0.0000001"], "over 15 significant digits"),  # their sum is needed
        ([1, "1e-9"], "1e-9 or less"),
        ([1, Fraction(1, 3**40)], "1e15 or more"),
    ],
)
def test_weights_that_cannot_be_written_exactly_are_refused(mcrpc, tmp_path, weights, cause):
    source = saved(Instance.build(2, [(1, 2, w) for w in weights]), tmp_path / "ring.json")
    run = mcrpc("convert", source, "--output", tmp_path / "model.mps")
    assert run.code == 2
    assert "cannot be written exactly" in run.err
    assert cause in run.err
    assert not (tmp_path / "model.mps").exists()


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("1234567", "1234570"), ("binary", "semi"), ("<= +0", "<= +1"), ("x0", "y0")],
)
def test_a_file_that_differs_from_the_model_is_noticed(monkeypatch, right, wrong):
    monkeypatch.setitem(writing._LP_HEADINGS, right, wrong)
    with pytest.raises(InputError, match="did not write the model exactly"):
        model_text(Instance.build(2, [(1, 2, 1234567)]), "lp")


def test_too_large_a_model_is_refused(monkeypatch):
    with pytest.raises(InputError, match=r"too large: .* 20,100 pairs"):
        model_text(Instance.build(201, combinations(range(1, 202), 2)), "lp")
    names = formulation.formulate(instance := generators.all_pairs(nodes=9)).variable_names
    flows = sum(name.startswith(("f_", "left_")) for name in names)
    monkeypatch.setattr(formulation, "MAX_FLOWS", flows)
    model_text(instance, "lp")
    monkeypatch.setattr(formulation, "MAX_FLOWS", flows - 1)
    with pytest.raises(InputError, match=r"too large: .* flow variables"):
        model_text(instance, "lp")


def test_the_size_of_the_ring_does_not_matter(tmp_path):
    instance = Instance.build(10**9, [(1, 10**8, 2), (5, 10**7, 4), (10**8 + 1, 10**9, 1)])
    model = written(instance, tmp_path / "model.mps")
    assert solvers.highs(model, tmp_path / "model.sol") == pytest.approx(4)


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_the_option_and_the_suffix_give_the_same_model(mcrpc, tmp_path, format):
    printed = mcrpc("convert", METRO, "--to", format).out
    assert mcrpc("convert", METRO, "--output", tmp_path / f"A.{format.upper()}").code == 0
    assert mcrpc("convert", METRO, "--to", format, "--output", tmp_path / "model").code == 0
    assert {path.read_text() for path in tmp_path.iterdir()} == {printed}
    assert "x7" in printed.split()

import random

import pytest

from mcrpc_ref import Instance
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.clique import heaviest_clique
from mcrpc_ref.model.wavelengths import highest
from mcrpc_ref.planning import colouring, filling, first_fit
from mcrpc_ref.planning.kept import KeptWavelengths
from tests import brute


def cut_up(seed, most):
    """Whole rings of wavelengths cut into routes, so that their number is the fewest."""
    draw, rows, signs, fewest = random.Random(seed), [], "", 0
    for _ in range(25):
        nodes, count = sorted(draw.sample(range(1, 21), draw.randint(3, 5))), draw.randint(1, most)
        rows += [(nodes[at - 1], node, count) for at, node in enumerate(nodes)]
        signs += "-" + "+" * (len(nodes) - 1)
        fewest += count
    return Instance.build(20, rows), signs, fewest


def coloured(instance, signs, goal, repack=True):
    offers, clique = [], heaviest_clique(instance, signs)
    search = colouring.Colouring(instance, KeptWavelengths(instance), clique, offers.append)
    search.build(goal, Budget())
    if repack:
        search.repack(goal, Budget())
    return min(offers, key=highest)


@pytest.mark.parametrize("seed", range(4))
def test_a_perfect_packing_that_first_fit_misses_is_found(seed):
    instance, signs, fewest = cut_up(seed, 9)
    assignment = coloured(instance, signs, fewest)
    assert brute.is_plan(instance, signs, assignment)
    assert highest(assignment) == fewest < highest(first_fit(instance, signs))


def test_huge_weights_are_met_exactly_even_when_the_goal_is_out_of_reach():
    instance, signs, fewest = cut_up(0, 10**25)
    assert highest(coloured(instance, signs, 0)) == fewest


def test_ejection_chains_find_the_odd_wavelength_of_a_regular_ring(monkeypatch):
    instance = Instance.build(301, [(node + 1, (node + 99) % 301 + 1, 2) for node in range(301)])
    signs = "".join(demand.clockwise for demand in instance.demands)
    assignment = coloured(instance, signs, 201, repack=False)
    assert brute.is_plan(instance, signs, assignment)
    assert highest(assignment) == 201  # 602 channels, at most three on a wavelength
    monkeypatch.setattr(colouring, "_MAX_EJECTED", 0)
    assert highest(coloured(instance, signs, 201, repack=False)) == 202


@pytest.mark.parametrize(("limit", "value"), [("MAX_RANGES", 120), ("_MAX_CANDIDATES", 5)])
def test_best_fill_that_is_limited_leaves_a_valid_plan(monkeypatch, limit, value):
    monkeypatch.setattr(filling, limit, value)
    instance, signs, fewest = cut_up(0, 9)
    assert brute.is_plan(instance, signs, coloured(instance, signs, fewest))


@pytest.mark.parametrize("most", [1, 12])
def test_an_lp_too_small_to_help_leaves_a_valid_plan(monkeypatch, most):
    monkeypatch.setattr(colouring, "MAX_ARCS", most)
    instance, signs, fewest = cut_up(0, 9)
    assert brute.is_plan(instance, signs, coloured(instance, signs, fewest))

import random
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from mcrpc_ref import Instance, check, solve
from mcrpc_ref.engine import exact, search
from mcrpc_ref.engine.batched import branching
from mcrpc_ref.engine.batched.simplex import Tableaux
from tests import brute
from tests.cases import constrained


def two_sided(nodes, seed):
    draw, pairs = random.Random(seed), combinations(range(1, nodes + 1), 2)
    rows = [(*pair, draw.randint(1, 100), None, None, draw.randint(1, 100)) for pair in pairs]
    return Instance.build(nodes, rows)


@pytest.mark.parametrize("seed", range(5))
def test_each_lp_of_a_batch_has_the_optimum_that_scipy_finds(seed):
    draw, rows, size, count = np.random.default_rng(seed), 6, 15, 8
    matrix, constants = draw.integers(-3, 4, (rows, size)) * 1.0, draw.integers(0, 9, rows) * 1.0
    low, high = np.sort(draw.integers(0, 3, (2, count, size)), axis=0) * 1.0
    basis = np.tile([size + rows, *range(size + 1, size + rows)], (count, 1))
    tableaux = Tableaux.of(matrix, constants, low, high, basis)
    tableaux.solve(np.inf, 200)
    points, duals = tableaux.points(low), tableaux.duals(size)
    for at in range(count):
        bounds = [*zip(low[at], high[at], strict=True), (None, None)]
        with_k = np.hstack([matrix, -np.ones((rows, 1))])
        optimum = linprog([0] * size + [1], with_k, -constants, bounds=bounds).fun
        costs = duals[at] @ matrix
        from_duals = duals[at] @ constants + np.minimum(costs * low[at], costs * high[at]).sum()
        from_point = (matrix @ points[at] + constants).max()
        assert [tableaux.values[at, 0], from_duals, from_point] == pytest.approx([optimum] * 3)


@settings(max_examples=60)
@given(constrained(st.integers(1, 99), max_nodes=6, max_demands=8))
def test_a_search_in_batches_agrees_with_brute_force(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact, "_PLAIN_EFFORT", 0)
        patch.setattr(branching, "_FIRST_DIVE", 1)
        result = solve(instance, time_limit=None)
    assert result.lower_bound == result.clique_weight == brute.optimum(instance)


def test_batches_reach_the_optimum_of_the_main_search_and_can_stop_anywhere(monkeypatch):
    instance = two_sided(13, 1)
    with monkeypatch.context() as patch:
        patch.setattr(search.Search, "try_batches", lambda _: None)
        optimum = solve(instance, time_limit=None).clique_weight
    monkeypatch.setattr(exact, "_PLAIN_EFFORT", 0)
    assert solve(instance, time_limit=None).lower_bound == optimum
    monkeypatch.setattr(search, "_BATCH_SIZE", 2)
    bounds = set()
    for nodes in (2, 6, 20):
        monkeypatch.setattr(search, "_MAX_NODES", nodes)
        result = solve(instance, time_limit=None)
        assert result.lower_bound <= optimum <= result.clique_weight
        assert check(result.certificate)
        bounds.add(result.lower_bound)
    assert len(bounds) > 1

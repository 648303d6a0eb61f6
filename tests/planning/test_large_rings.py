import json
import random

import pytest

from mcrpc_ref import Instance
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import two_approximation
from mcrpc_ref.certificate import checking_time
from mcrpc_ref.checker import cost, schema
from mcrpc_ref.checker.problem import Problem
from mcrpc_ref.planning import covering, large_rings, make_plan
from mcrpc_ref.planning.cases import commodities_of
from mcrpc_ref.planning.kept import KeptWavelengths
from tests.planning import live
from tests.planning.test_search import figures, planned


@pytest.fixture(autouse=True)
def every_ring_is_large(monkeypatch):
    monkeypatch.setattr(covering, "MAX_ARCS", 0)


@pytest.mark.parametrize(("step", "on_a_wavelength"), [(41, 2), (31, 3), (25, 4)])
def test_prices_by_length_count_the_routes_that_fit_on_a_wavelength(step, on_a_wavelength):
    instance = Instance.build(120, [(at + 1, (at + step) % 120 + 1, 2) for at in range(120)])
    assert figures(instance) == (240 // on_a_wavelength,) * 2


def test_contraction_keeps_the_bound_of_heavy_demands_among_light_ones():
    draw, hubs = random.Random(0), [1, 4, 9, 12, 200]
    heavy = [(hubs[at], hubs[at - 2], 4000) for at in range(5)]
    light = [(*draw.sample(range(1, 201), 2), 1) for _ in range(60)]
    certificate = planned(Instance.build(200, heavy + light))
    assert certificate.bound.value < 8100
    assert certificate.plan.bound >= 10_000


@pytest.mark.parametrize("nodes", [4, 32])
def test_bounds_with_kept_wavelengths_are_verified_and_at_most_brute_force(monkeypatch, nodes):
    monkeypatch.setattr(large_rings, "_CONTRACTED_NODES", nodes)
    for instance in map(live.live_ring, range(60)):
        fewest, kept = live.fewest_wavelengths(instance), KeptWavelengths(instance)
        assert large_rings.priced_by_length(commodities_of(instance), kept).bound <= fewest
        assert figures(instance)[0] <= fewest


def test_the_largest_ring_that_gets_prices_stays_within_the_checkers_default_cost_limit():
    def shifted(size):
        return Instance.build(size, [(at + 1, (at + 900) % size + 1, 2) for at in range(size)])

    largest, too_large = shifted(2440), shifted(2460)
    assert [checking_time.of_priced_rows(ring, 0).most for ring in (largest, too_large)] == [1, 0]
    certificate = make_plan(two_approximation(largest), Budget(), at_most=2439)
    assert certificate.plan.bound == 2440
    document = schema.parse(json.loads(text := certificate.dumps()))
    cost.Meter(len(text), 1).add(*cost.estimate(Problem(document["instance"]), document))

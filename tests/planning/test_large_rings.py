import random

import pytest

from mcrpc_ref import Instance
from mcrpc_ref.planning import covering, large_rings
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

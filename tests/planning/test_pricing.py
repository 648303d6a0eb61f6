from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref.planning.channels import arcs_of
from mcrpc_ref.planning.pricing import Pricer
from tests import brute
from tests.cases import routed


@given(routed(max_demands=9).filter(lambda case: case[1]), st.integers(0, 9))
def test_the_best_pattern_is_the_same_from_every_cut(case, cut):
    instance, signs = case
    paths, prices = brute.routes(instance, signs), np.array(brute.weights(instance, signs), float)

    def is_wavelength(demands):
        return not any(paths[p] & paths[q] for p, q in combinations(demands, 2))

    subsets = (s for size in range(len(paths) + 1) for s in combinations(range(len(paths)), size))
    found = Pricer(arcs_of(instance, signs)).best_patterns(prices, cut, 5)
    assert found[0][0] == max(prices[list(s)].sum() for s in subsets if is_wavelength(s))
    assert all(is_wavelength(members) and prices[members].sum() == p for p, members in found)


@given(routed(max_demands=8).filter(lambda case: case[1]))
def test_the_best_pattern_in_a_gap_has_the_highest_price_of_those_that_fit(case):
    instance, signs = case
    paths, prices = brute.routes(instance, signs), np.array(brute.weights(instance, signs), float)
    ring, arcs = set(range(1, instance.ring.size + 1)), arcs_of(instance, signs)
    best = Pricer(arcs, [(end, start) for start, end in arcs]).in_gaps(prices)
    for gap, kept in enumerate(paths):
        fitting = [()]
        for demand, path in enumerate(paths):
            if path <= ring - kept:
                fitting += [(*s, demand) for s in fitting if not any(path & paths[d] for d in s)]
        assert best.values[gap] == max(prices[list(s)].sum() for s in fitting)
        assert tuple(sorted(best.arcs(gap))) in fitting
        assert prices[best.arcs(gap)].sum() == best.values[gap]

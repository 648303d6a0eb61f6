import random
from fractions import Fraction
from itertools import combinations

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcrpc_ref import InputError, Instance, check, theory
from mcrpc_ref.algorithms.cuts import Chords, Cut
from mcrpc_ref.algorithms.matching import UNMATCHED, maximum_matching
from tests import brute
from tests.cases import EQUAL, across_one_cut, fan, instances


@pytest.mark.parametrize("size", [1, 5, 9, 20, 60])
def test_the_matching_is_as_large_as_networkxs_and_the_barrier_proves_it(size):
    for seed in range(40):
        graph = networkx.gnp_random_graph(size, (1 + seed % 4) / size, seed=seed)
        adjacent = networkx.to_numpy_array(graph, dtype=bool) | np.eye(size, dtype=bool)
        mates, barrier = maximum_matching(size, adjacent.__getitem__)
        pairs = {(at, mate) for at, mate in enumerate(mates) if mate != UNMATCHED}
        assert all(graph.has_edge(p, q) and (q, p) in pairs for p, q in pairs)
        assert len(pairs) == 2 * len(networkx.max_weight_matching(graph))
        rest = graph.subgraph(np.flatnonzero(~barrier).tolist())
        odd = sum(len(part) % 2 for part in networkx.connected_components(rest))
        assert odd == barrier.sum() + mates.count(UNMATCHED)


@settings(max_examples=150)
@given(st.sampled_from([1, 0, Fraction(7, 3)]).flatmap(lambda w: across_one_cut(st.just(w))))
def test_the_optimum_is_that_of_brute_force(instance):
    result = theory.one_cut_algorithm(instance)
    assert result.lower_bound == result.clique_weight == brute.optimum(instance)
    assert check(result.certificate, instance=instance).optimal


@given(instances(EQUAL, max_demands=5))
def test_an_instance_is_refused_exactly_when_no_cut_separates_it(instance):
    size = instance.ring.size
    separated = [
        sum((low <= one < high) != (low <= other < high) for low, high in instance.ends)
        for one, other in combinations(range(1, size + 1), 2)
    ]
    if max(separated) == len(instance.demands):
        assert theory.one_cut_algorithm(instance).status == "optimal"
    else:
        with pytest.raises(InputError, match=f"best two separate {max(separated)} of"):
            theory.one_cut_algorithm(instance)


@pytest.mark.parametrize(
    ("row", "words"), [((1, 3, 2), "weights must be equal"), ((1, 3, 1, None, "+"), "pinned")]
)
def test_unequal_weights_and_pins_are_refused(row, words):
    with pytest.raises(InputError, match=words):
        theory.one_cut_algorithm(Instance.build(4, [(2, 4), row]))


@pytest.mark.parametrize(
    ("sizes", "version"), [([1] * 9, 1), ([2, 4, 1, 6], 1), ([2, 5, 1], 1), ([3, 2, 3], 3)]
)
def test_groups_are_written_only_for_two_or_more_odd_components(sizes, version):
    result = theory.one_cut_algorithm(fan([[1] * size for size in sizes]))
    assert result.lower_bound == sum(-(-size // 2) for size in sizes)
    assert result.certificate.version == version


def test_the_components_are_those_of_the_graph_of_parallel_pairs():
    draw = random.Random(0)
    for _ in range(100):
        lefts = [draw.randint(1, 6) for _ in range(8)]
        instance = Instance.build(15, [(p, p + 7 + draw.randint(0, 1)) for p in lefts])
        chords, graph = Chords.of(instance.ends), networkx.empty_graph(8)
        for (p, one), (q, other) in combinations(enumerate(instance.demands), 2):
            if one.is_parallel_to(other):
                graph.add_edge(p, q)
        found = chords.components(Cut(int(chords.left.max()), chords.size - 1))
        assert sorted(map(sorted, found)) == sorted(
            map(sorted, networkx.connected_components(graph))
        )

import random
from itertools import combinations, product

import attrs
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mcrpc_ref import Instance, certify, check, generators, plan, solve
from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.cuts import Cut
from mcrpc_ref.engine import exact, groups
from mcrpc_ref.engine.relaxation.columns import Columns
from mcrpc_ref.engine.relaxation.cut_rows import CutSeparator
from tests import brute
from tests.cases import AWKWARD, EQUAL, SMALL, across_one_cut, fan


@st.composite
def with_extras(draw, weights):
    """Demands across one cut and two others, some of them pinned or two-sided."""
    core = draw(across_one_cut(weights, max_demands=7))
    ends = st.lists(st.integers(1, core.ring.size), min_size=2, max_size=2, unique=True)
    rows = [(d.source, d.target, d.weight) for d in core.demands]
    rows += [(*draw(ends), draw(weights)) for _ in range(draw(st.integers(0, 2)))]
    if draw(st.booleans()):
        pins = st.sampled_from([None, None, None, "+", "-"])
        rows = [(*row, None, draw(pins), draw(st.none() | weights)) for row in rows]
    return Instance.build(core.ring.size, rows)


def grouping_of(instance):
    columns = Columns(instance)
    return groups.find_groups(columns, groups.cut_matchings(columns, Budget()), 0, Budget())


def best_halving(weights):
    sums = (sum(part) for part in product(*((0, weight) for weight in weights)))
    return min(max(total, sum(weights) - total) for total in sums)


@pytest.mark.parametrize("weights", [EQUAL, SMALL, AWKWARD], ids=["equal", "small", "awkward"])
@settings(max_examples=50)
@given(data=st.data())
def test_a_search_that_uses_groups_at_once_agrees_with_brute_force(weights, data):
    instance = data.draw(with_extras(weights))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact, "_PLAIN_EFFORT", 0)
        result = solve(instance, time_limit=None)
    assert result.lower_bound == result.clique_weight == brute.optimum(instance)


@settings(max_examples=60)
@given(with_extras(st.integers(1, 9)))
def test_each_group_has_its_own_optimum_and_the_chain_is_a_lower_bound(instance):
    assume(instance.demands and (grouping := grouping_of(instance)))
    for group in grouping.proofs:
        alone = attrs.evolve(instance, demands=[instance.demands[at] for at in group.demands])
        assert group.bound * instance.unit == brute.optimum(alone)
    assert round(grouping.chain.weight) * instance.unit <= brute.optimum(instance)


@given(with_extras(st.integers(1, 9)), st.data())
def test_a_row_on_any_cut_meets_pairwise_and_weighs_what_is_said(instance, data):
    assume(instance.demands)
    columns = Columns(instance)
    bundles = st.sets(st.integers(0, len(columns.ends) - 1), min_size=1, max_size=3)
    members = [np.array(sorted(group)) for group in data.draw(st.lists(bundles, max_size=4))]
    bounds = [data.draw(st.integers(0, 30)) for _ in members]
    cut = Cut(*(data.draw(st.integers(0, columns.chords.size - 1)) for _ in range(2)))
    routing = "".join(d.pin or data.draw(st.sampled_from("+-")) for d in instance.demands)
    point = columns.point(routing)
    row = CutSeparator(columns, members, bounds).heaviest(cut, columns.loads(point))

    text, routing = columns.row_text(row.signs), columns.routing(point)
    held = [(("demand", at), at, {"*": "+-", ".": ""}.get(c, c)) for at, c in enumerate(text)]
    for group in row.groups:
        for at in np.flatnonzero(np.isin(columns.bundle_of, members[group])):
            held.append((("group", group), at, "+-"))
    routes = [
        (owner, brute.links(instance.ring.size, *instance.ends[at], sign))
        for owner, at, signs in held
        for sign in signs
    ]
    assert all(p == q or a & b for (p, a), (q, b) in combinations(routes, 2))
    taken = zip(text, routing, instance.units_on(routing), strict=True)
    weight = sum(units for char, sign, units in taken if char in (sign, "*"))
    assert row.weight == pytest.approx(weight + sum(bounds[group] for group in row.groups))


def test_a_fan_needs_one_leaf():
    result = solve(fan([[1, 1, 1]] * 14), time_limit=None)
    assert (result.lower_bound, result.clique_weight) == (28, 28)
    assert len(result.certificate.bound.tree) == 1
    assert check(result.certificate).optimal


def test_a_weighted_fan_is_the_sum_of_its_partition_problems():
    draw = random.Random(0)
    weights = [[draw.randint(50, 99) for _ in range(3)] for _ in range(12)]
    result = solve(fan(weights), time_limit=None)
    assert result.lower_bound == result.clique_weight == sum(map(best_halving, weights))
    assert result.certificate.version == 3


def test_a_groups_bound_is_in_the_whole_instances_unit():
    result = solve(fan([[6] * 5] * 12 + [[1]]), time_limit=None)
    assert result.lower_bound == result.clique_weight == 12 * 18 + 1


def test_certify_and_plan_use_groups():
    instance = fan([[1, 1, 1]] * 14)
    assert certify(instance, "++-" * 14, time_limit=None).status == "optimal"
    assert certify(instance, "+++" + "++-" * 13, time_limit=None).lower_bound == 28
    assert plan(instance, time_limit=None).status == "optimal"


@pytest.mark.parametrize(
    "instance",
    [
        fan([[1, 1, 1]] * 2),
        fan([[1]] * 300),
        fan([[2], [3], [5]] * 100),
        generators.disjoint(60, seed=1),
    ],
    ids=["small", "opposite", "weighted", "random"],
)
def test_a_certificate_that_needs_no_groups_stays_at_version_1(instance):
    result = solve(instance, time_limit=None)
    assert (result.status, result.certificate.version) == ("optimal", 1)

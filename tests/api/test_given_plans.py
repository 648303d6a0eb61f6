import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref import InputError, Instance, certify
from mcrpc_ref.planning import require_channels
from mcrpc_ref.support.errors import FalseClaim
from tests import brute
from tests.cases import routed

RING = Instance.build(["Oslo", "Bergen", "Bodø"], [("Bodø", "Bergen", 2, "a"), ("Oslo", "Bodø")])


def valid_assignment(instance, signs, claimed):
    return certify(instance, signs, assignment=claimed, time_limit=0).assignment


@given(routed(weights=st.integers(0, 3), max_demands=4), st.randoms(use_true_random=False))
def test_a_plan_is_refused_exactly_when_it_clashes_and_the_clash_named_is_real(case, random):
    instance, signs = case
    held = [random.sample(range(1, 9), int(d.weight)) for d in instance.demands]
    claimed = [[(k, k) for k in numbers] for numbers in held]
    if brute.is_plan(instance, signs, claimed):
        assert brute.is_plan(instance, signs, valid_assignment(instance, signs, claimed))
        return
    with pytest.raises(FalseClaim) as caught:
        valid_assignment(instance, signs, claimed)
    one, _, _, other, _, _, wavelength, link, _ = map(int, re.findall(r"\d+", str(caught.value)))
    assert one != other
    for number in (one, other):
        assert wavelength in held[number - 1]
        assert link in brute.routes(instance, signs)[number - 1]


def test_a_clash_is_told_in_the_planners_names():
    with pytest.raises(FalseClaim) as caught:
        valid_assignment(RING, "--", [[(1, 2)], [(2, 2)]])
    assert str(caught.value) == (
        "demand 'a' ('Bodø' to 'Bergen') and demand 2 ('Oslo' to 'Bodø') both use wavelength 2"
        " on the link between 'Bodø' and 'Oslo'"
    )


@pytest.mark.parametrize(
    ("claimed", "error", "message"),
    [
        ([[(1, 1), (1, 1)], [(3, 3)]], FalseClaim, "'a' .* needs 2 wavelengths, but has 1"),
        ([[(1, 2)], [(3, 4)]], FalseClaim, "demand 2 .* needs 1 wavelength, but has 2"),
        ([[(1, 2)]], InputError, "its length is 1"),
        ([[(0, 1)], [(3, 3)]], InputError, r"\(0, 1\) is not a range"),
        ([[(2, 1)], [(3, 3)]], InputError, "is not a range"),
        ([[(True, 2)], [(3, 3)]], InputError, "is not a range"),
        ([[(1.0, 2)], [(3, 3)]], InputError, "is not a range"),
        ([[(1, 2)], [(10**2000, 10**2000)]], InputError, "is not a range"),
        ([[(1, 2)], None], InputError, "demand 2 .*: expected a list, not None"),
        ({"a": [(1, 2)], 2: [(3, 3)]}, InputError, "assignment: expected a list"),
        ([[1, 2], [3]], InputError, "1 is not a range"),
    ],
)
def test_other_faults_name_the_demand(claimed, error, message):
    with pytest.raises(InputError, match=message) as caught:
        valid_assignment(RING, "++", claimed)
    assert caught.type is error


@pytest.mark.parametrize("row", [(1, 2, "5/2"), (1, 2, 1, None, None, "5/2")])
def test_a_weight_that_is_not_whole_points_to_the_rate(row):
    with pytest.raises(InputError, match=r"demand 2 \(1 to 2\) weighs 2\.5, .* --rate"):
        require_channels(Instance.build(3, [(1, 3), row]))

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref.support.figures import bounds, figure, in_figures, percent_down, percent_up
from tests.cases import AWKWARD


@given(st.one_of(AWKWARD, st.fractions(min_value=0)))
def test_figures_are_exact(number):
    assert Fraction(figure(number)) == number


@pytest.mark.parametrize(
    ("weight", "lower", "gap"),
    [
        (0, 0, "0%"),
        (7, 0, "100%"),
        (30, 18, "40%"),
        (3, 2, "33.34%"),
        (10**6, 10**6 - 1, "0.0001%"),
        (10**9, 10**9 - 1, "1e-7%"),
        (3 * 10**30, 3 * 10**30 - 1, "3.4e-29%"),
    ],
)
def test_a_gap_shows_its_significant_digits(weight, lower, gap):
    assert bounds(weight, lower).endswith(f"gap {gap}")


@given(st.fractions(0, 50), st.integers(0, 400))
def test_a_share_is_rounded_the_safe_way_and_by_little(share, zeros):
    share /= 10**zeros
    down, up = (Fraction(way(share).removesuffix("%")) / 100 for way in (percent_down, percent_up))
    assert down <= share <= up
    assert up - down <= min(share / 10, Fraction(1, 10_000))


def test_a_finding_changes_only_its_figures():
    finding = "the routing's clique weighs 33/2, the dual's 1/4, at most 3/2 of '1/2' or a/1/2"
    assert in_figures(finding) == finding.replace("33/2", "16.5").replace("1/4", "0.25")

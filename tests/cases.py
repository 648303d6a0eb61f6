"""Instances that many tests use."""

from fractions import Fraction

from hypothesis import strategies as st

from mcrpc_ref import Instance

FIGURE_1 = Instance.build(8, [(1, 5), (2, 3), (3, 6), (4, 5), (4, 8), (6, 8)])
FIGURE_3 = Instance.build(
    12, [(1, 2, 10), (3, 9, 1), (4, 10, 2), (5, 11, 3), (6, 12, 4), (7, 8, 10)]
)
FIGURE_5 = Instance.build(8, [(1, 4, 2), (2, 3, 4), (5, 8, 1), (6, 7, 3)])

SMALL = st.integers(0, 9)
EQUAL = st.just(1)
AWKWARD = st.one_of(
    SMALL,
    st.builds(Fraction, st.integers(0, 20), st.integers(1, 6)),
    st.builds(lambda a, b: a * 10**30 + b, st.integers(1, 3), st.integers(0, 5)),
)


@st.composite
def instances(draw, weights=SMALL, max_nodes=10, max_demands=7):
    """Small rings, so that multiples and shared ends are common."""
    size = draw(st.integers(2, max_nodes))
    ends = st.lists(st.integers(1, size), min_size=2, max_size=2, unique=True)
    count = draw(st.integers(0, max_demands))
    return Instance.build(size, [(*draw(ends), draw(weights)) for _ in range(count)])


@st.composite
def constrained(draw, weights=SMALL, **options):
    """Instances in which demands may be pinned, and may weigh differently on their `-` route."""
    plain = draw(instances(weights, **options))
    pins = st.sampled_from(draw(st.sampled_from([(None,), (None, None, "+", "-"), ("+", "-")])))
    rows = [
        (d.source, d.target, d.weight, None, draw(pins), draw(st.none() | weights))
        for d in plain.demands
    ]
    return Instance.build(plain.ring.size, rows)


@st.composite
def routed(draw, **options):
    instance = draw(instances(**options))
    count = len(instance.demands)
    return instance, draw(st.text("+-", min_size=count, max_size=count))


@st.composite
def across_one_cut(draw, weights=EQUAL, max_demands=9):
    """Demands between nearly opposite nodes, on a ring that is turned by any amount."""
    half = draw(st.integers(1, 7))
    turn, rows = draw(st.integers(0, 2 * half)), []
    for _ in range(draw(st.integers(0, max_demands))):
        near = draw(st.integers(0, half - 1))
        far = half + min(half - 1, near + draw(st.sampled_from([0, 0, 0, 1, 2])))
        rows.append((*((end + turn) % (2 * half) + 1 for end in (near, far)), draw(weights)))
    return Instance.build(2 * half, rows)


def fan(groups):
    """One pair of opposite nodes for each list of weights, with a demand for each weight."""
    half = len(groups)
    rows = [(at, at + half, weight) for at, group in enumerate(groups, 1) for weight in group]
    return Instance.build(2 * half, rows)

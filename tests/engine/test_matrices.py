from itertools import permutations
from math import prod

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mcrpc_ref.engine.relaxation.matrices import inverse, lll_transform


def determinant(matrix):
    def sign(order):
        return (-1) ** sum(a > b for at, a in enumerate(order) for b in order[at:])

    size = len(matrix)
    return sum(sign(p) * prod(matrix[range(size), p]) for p in permutations(range(size)))


@given(st.integers(1, 4), st.sampled_from([1, 10**40]), st.data())
def test_the_inverse_is_exact_whatever_the_determinants_sign(size, most, data):
    line = st.lists(st.integers(-most, most), min_size=size, max_size=size)
    matrix = np.array([data.draw(line) for _ in range(size)], object)
    numerators, scale = inverse(matrix)
    assert (scale > 0) == (determinant(matrix) != 0)
    assert (numerators @ matrix == scale * np.eye(size, dtype=object)).all()


def test_reduction_finds_a_small_relation():
    weights = [10**12 + 39, 7 * 10**11 + 1, 3 * (10**12 + 39) - 2 * (7 * 10**11 + 1)]
    change = lll_transform(np.vstack([np.eye(3, dtype=object), weights]))
    assert abs(determinant(change)) == 1
    assert change[:, 0].tolist() in ([3, -2, -1], [-3, 2, 1])

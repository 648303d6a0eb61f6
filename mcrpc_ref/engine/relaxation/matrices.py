"""Integer matrices with FLINT, which is imported on first use because it is slow to load."""

from typing import Any

import numpy as np

from mcrpc_ref.engine.relaxation.columns import Exact


def inverse(matrix: Exact) -> tuple[Exact, int]:
    """The inverse as numerators and a common denominator, which is 0 if the matrix is singular."""
    try:
        numerators, scale = _flint(matrix).inv().numer_denom()
    except ZeroDivisionError:
        return np.zeros_like(matrix), 0
    return _array(numerators), int(scale)


def lll_transform(vectors: Exact) -> Exact:
    """The matrix of determinant ±1 that makes the columns of `vectors @ it` LLL-reduced."""
    return _array(_flint(vectors.T).lll(True)[1]).T


def _flint(matrix: Exact) -> Any:
    import flint

    return flint.fmpz_mat(matrix.tolist())


def _array(matrix: Any) -> Exact:
    return np.array([[int(entry) for entry in line] for line in matrix.tolist()], object)

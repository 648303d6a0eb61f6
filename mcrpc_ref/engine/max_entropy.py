"""The maximum-entropy distribution of binary choices whose expected sums meet some bounds.

Its most likely samples are good candidates for an integer point, and its entropy estimates how many
such points there are. A *logit* is the log-odds of taking a choice.
"""

import numpy as np

from mcrpc_ref.engine.relaxation.columns import Floats

_RIDGE = 1e-3
"""Bounds may be exceeded slightly, so that a distribution exists even if they conflict."""
_STEPS = 30


def max_entropy_logits(matrix: Floats, room: Floats) -> Floats:
    """The log-odds of taking each choice, so that `matrix @ taken <= room` is expected."""
    norms = np.linalg.norm(matrix, axis=1)
    relevant = (np.maximum(matrix, 0).sum(axis=1) > room) & (norms > 0)
    matrix, room = matrix[relevant] / norms[relevant, None], room[relevant] / norms[relevant]

    def dual(prices: Floats) -> float:
        penalty = prices @ (room + _RIDGE / 2 * prices)
        return float(np.logaddexp(0, -prices @ matrix).sum() + penalty)

    prices = np.zeros(len(room))
    for _ in range(_STEPS):  # Newton's method on the dual, held to prices that are not negative
        taken = probabilities(-prices @ matrix)
        excess = matrix @ taken - room - _RIDGE * prices
        active = (prices > 0) | (excess > 0)
        if (np.abs(excess[active]) < 0.01).all():
            break
        lines, step = matrix[active], np.zeros(len(room))
        curvature = lines * (taken * (1 - taken)) @ lines.T + 10 * _RIDGE * np.eye(len(lines))
        step[active] = np.linalg.solve(curvature, excess[active])
        before = dual(prices)
        trials = (np.maximum(prices + step / 2**halvings, 0) for halvings in range(10))
        prices = next((trial for trial in trials if dual(trial) < before), prices)
    logits: Floats = -prices @ matrix
    return logits


def probabilities(logits: Floats) -> Floats:
    """The probabilities with these log-odds."""
    shares: Floats = (1 + np.tanh(logits / 2)) / 2
    return shares


def entropy(logits: Floats) -> Floats:
    """The entropy of each choice, in bits."""
    bits: Floats = (np.logaddexp(0, logits) - logits * probabilities(logits)) / np.log(2)
    return bits

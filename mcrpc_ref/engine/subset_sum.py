"""Subset sum by four lists, after Schroeppel and Shamir.

Two lists are paired only where their sum falls in a narrow window, and the other two in the
window that completes the goal. So lists of n subsets match to about 3 log n bits, in time n log n.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcrpc_ref.engine.max_entropy import entropy
from mcrpc_ref.engine.relaxation.columns import Floats, Ints

MAX_ITEMS = 4 * 48
_PROBES = 2048
_GROWTH = 8
"""How much longer a list of pairs is than a list of subsets."""


class _Subsets(NamedTuple):
    """Some subsets of `items` by ascending sum. Bit i of a mask says whether it has item i."""

    items: Ints
    sums: Ints
    masks: Ints
    scores: Floats


def capacity(size: int) -> float:
    """The most entropy, in bits, that four lists of this size can cover."""
    return 4 * math.log2(size // _GROWTH)


def closest_subsets(
    values: Ints, logits: Floats, goal: int, size: int, most: int, random: np.random.Generator
) -> NDArray[np.bool_]:
    """Up to `most` likely subsets that sum to nearly `goal`, as a Boolean matrix, closest first.

    `logits` has the log-odds that each item is included. No list is much longer than `size`.
    """
    order = np.argsort(np.abs(logits) + random.random(len(logits)), kind="stable")
    a, b, c, d = (_likely(values, logits, order[at::4], size // _GROWTH, random) for at in range(4))
    left, right = (
        random.choice(one.sums, _PROBES) + random.choice(other.sums, _PROBES)
        for one, other in ((a, b), (c, d))
    )
    (one,), (other,) = _closest(left, goal - right, 1)
    middle, rest = int(left[one]), int(right[other])  # common sums that nearly make the goal
    radius = min(_radius(a, b, middle, size), _radius(c, d, goal - middle, size))
    if not _window(c.sums, d.sums, goal - middle, radius)[1].any():
        radius = abs(goal - middle - rest)
    in_a, in_b = _pairs(a, b, middle, radius, size)
    in_c, in_d = _pairs(c, d, goal - middle, radius, size)
    one, other = _closest(a.sums[in_a] + b.sums[in_b], goal - c.sums[in_c] - d.sums[in_d], 8 * most)
    scores = (
        a.scores[in_a[one]] + b.scores[in_b[one]] + c.scores[in_c[other]] + d.scores[in_d[other]]
    )
    likeliest = np.sort(np.argsort(-scores, kind="stable")[:most])
    one, other = one[likeliest], other[likeliest]
    chosen = np.zeros((len(one), len(values)), bool)
    for part, at in ((a, in_a[one]), (b, in_b[one]), (c, in_c[other]), (d, in_d[other])):
        chosen[:, part.items] = part.masks[at, None] >> np.arange(len(part.items)) & 1
    return chosen


def _likely(
    values: Ints, logits: Floats, items: Ints, size: int, random: np.random.Generator
) -> _Subsets:
    """The likeliest subsets of `items`: `size` of them, or fewer if the rest are improbable."""
    size = min(size, int(2 ** (entropy(logits[items]).sum() + 0.5)))
    sums, masks, scores = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros(1)
    for bit, item in reversed(list(enumerate(items.tolist()))):
        sums = np.concatenate([sums, sums + values[item]])
        masks = np.concatenate([masks, masks | 1 << bit])
        scores = np.concatenate([scores, scores + logits[item] + random.normal(0, 0.1)])
        kept = np.flatnonzero(scores > scores.max() - 12)
        if len(kept) > size:
            kept = np.argpartition(-scores, size)[:size]
        sums, masks, scores = sums[kept], masks[kept], scores[kept]
    order = np.argsort(sums)
    return _Subsets(items, sums[order], masks[order], scores[order])


def _window(one: Ints, other: Ints, middle: int, radius: int) -> tuple[Ints, Ints]:
    """For each of `one`, where its partners in `other` start, and how many there are."""
    starts = np.searchsorted(other, middle - radius - one)
    return starts, np.searchsorted(other, middle + radius - one, side="right") - starts


def _radius(one: _Subsets, other: _Subsets, middle: int, size: int) -> int:
    """How far from `middle` the sums of about `size` pairs lie."""
    stride = 1 + len(one.sums) // _PROBES
    low, high = 0.0, 61.0
    while high - low > 0.25:
        bits = (low + high) / 2
        count = _window(one.sums[::stride], other.sums, middle, int(2**bits) - 1)[1].sum()
        low, high = (low, bits) if count * stride > size else (bits, high)
    return int(2**low) - 1


def _pairs(
    one: _Subsets, other: _Subsets, middle: int, radius: int, size: int
) -> tuple[Ints, Ints]:
    """The places in both lists of the pairs that sum to within `radius` of `middle`."""
    starts, counts = _window(one.sums, other.sums, middle, radius)
    if counts.sum() > 2 * size:  # many sums are equal
        counts = np.minimum(counts, 2 * size // np.count_nonzero(counts))
    firsts = np.repeat(np.arange(len(counts)), counts)
    return firsts, np.arange(len(firsts)) + np.repeat(starts - counts.cumsum() + counts, counts)


def _closest(one: Ints, other: Ints, most: int) -> tuple[Ints, Ints]:
    """The places in both arrays of up to `most` close pairs, the closest first."""
    both = np.concatenate([one, other])
    order = np.argsort(both)
    is_other = order >= len(one)
    adjacent = np.flatnonzero(is_other[:-1] != is_other[1:])
    first, second = order[adjacent], order[adjacent + 1]
    gaps = both[second] - both[first]
    best = np.argpartition(gaps, most)[:most] if len(adjacent) > most else np.arange(len(adjacent))
    best = best[np.argsort(gaps[best], kind="stable")]
    first, second = first[best], second[best]
    return np.minimum(first, second), np.maximum(first, second) - len(one)

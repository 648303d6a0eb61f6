"""Right and wrong implementations, to measure what `mcrpc crosscheck` catches."""

from benchmarks.implementations import development, held_out, right
from benchmarks.implementations.registry import IMPLEMENTATIONS

__all__ = ["IMPLEMENTATIONS", "development", "held_out", "right"]

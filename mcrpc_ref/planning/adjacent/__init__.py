"""Plans in which each demand has a single range of wavelengths. docs/adjacent.md has the method."""

from mcrpc_ref.planning.adjacent.search import make_adjacent_plan

__all__ = ["make_adjacent_plan"]

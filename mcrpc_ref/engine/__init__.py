"""The exact search. See docs/search.md.

HiGHS only guides it: every bound is recomputed from the duals in integers.
"""

from mcrpc_ref.engine.clique_lp import clique_lp
from mcrpc_ref.engine.exact import branch_and_cut

__all__ = ["branch_and_cut", "clique_lp"]

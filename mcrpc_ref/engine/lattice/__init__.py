"""Close a case by splits along a reduced lattice basis, after Lenstra and after Aardal et al.

When a case is nearly closed, the routings that would still improve lie in a very thin polytope.
Branching on single demands then needs nearly one leaf for each routing. But the polytope is also
narrow along some integer combinations of demands, and lattice reduction finds them.
"""

from mcrpc_ref.engine.lattice.polytope import Polytope
from mcrpc_ref.engine.lattice.search import LatticeSearch

__all__ = ["LatticeSearch", "Polytope"]

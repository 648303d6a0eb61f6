"""Branch on many nodes at once, where plain branching works but needs thousands of nodes.

A call to HiGHS costs about a millisecond however small the LP is. With few rows and only binary
columns, a dual simplex in NumPy solves hundreds of LPs side by side in a few milliseconds.
"""

from mcrpc_ref.engine.batched.branching import BatchBrancher

__all__ = ["BatchBrancher"]

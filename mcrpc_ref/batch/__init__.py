"""Solving, planning and checking many files, here or on any `concurrent.futures` executor.

docs/batches.md says what a rerun skips and what happens when a worker dies.
"""

from typing import TYPE_CHECKING

from mcrpc_ref.support.lazy import lazy_exports

if TYPE_CHECKING:
    from mcrpc_ref.batch.checking import check_files
    from mcrpc_ref.batch.solving import plan_files, solve_files
else:
    __getattr__ = lazy_exports(
        __name__, {"checking": "check_files", "solving": "plan_files solve_files"}
    )

__all__ = ["check_files", "plan_files", "solve_files"]

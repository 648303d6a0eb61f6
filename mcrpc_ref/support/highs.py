"""Create HiGHS solvers that are silent, deterministic and safe inside another program."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
from numpy.typing import NDArray

INFINITY = highspy.kHighsInf
Floats = NDArray[np.float64]
Signs = NDArray[np.int8]
Indices = NDArray[np.int32]


class _IsolatedHighs(highspy.Highs):
    """A solver that leaves no thread pool behind, and does not use the calling program's.

    HiGHS keeps a pool for each calling thread, sized by the first run there. It refuses any later
    run that asks for another size, and after a fork it waits for ever for the pool's threads.
    """

    _own_thread: ThreadPoolExecutor | None = None

    def run(self) -> highspy.HighsStatus:
        """Solve on this thread, or on a new one if this thread already has a pool."""
        if self._own_thread is None:
            status = super().run()
            unstarted = self.getModelStatus() == highspy.HighsModelStatus.kNotset
            if status != highspy.HighsStatus.kError or not unstarted:
                self.resetGlobalScheduler(False)
                return status
            self._own_thread = ThreadPoolExecutor(1)
        return self._own_thread.submit(super().run).result()


def new_solver(**options: bool | int | float | str) -> highspy.Highs:
    """A solver with these options. Start it with `run`."""
    solver = _IsolatedHighs()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        solver.setOptionValue(name, value)
    return solver


def add_rows(solver: highspy.Highs, matrix: Floats | Signs, upper: Floats) -> None:
    """Append the constraints `matrix @ variables <= upper`."""
    solver.addRows(len(upper), np.full(len(upper), -INFINITY), upper, *_sparse(matrix))


def add_columns(solver: highspy.Highs, matrix: Floats | Signs, low: Floats, high: Floats) -> None:
    """Append variables of cost 0. `matrix[i]` holds the coefficients of variable i."""
    solver.addCols(len(low), np.zeros(len(low)), low, high, *_sparse(matrix))


def _sparse(matrix: Floats | Signs) -> tuple[int, Indices, Indices, Floats]:
    lines, places = matrix.nonzero()
    starts = np.searchsorted(lines, np.arange(len(matrix))).astype(np.int32)
    return len(places), starts, places.astype(np.int32), matrix[lines, places].astype(float)

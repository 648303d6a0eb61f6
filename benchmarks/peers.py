"""Other solvers to compare with: the paper's integer program with lazy rows, and no certificate.

For a fair comparison they get this package's separation, multiples of equal weight merged into one
integer variable, the shortest routing as a start, and an integer objective.
"""

import math
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import numpy as np

from mcrpc_ref.algorithms.budget import Budget
from mcrpc_ref.algorithms.shortest import shortest_routing
from mcrpc_ref.engine.relaxation.columns import Columns
from mcrpc_ref.engine.relaxation.pool import Pool
from mcrpc_ref.engine.relaxation.separation import Separator, heaviest_row


def root_rows(instance, seconds):
    """The rows that solve the LP, its value in units rounded up, and the time that took."""
    from mcrpc_ref.engine.relaxation.case import Case
    from mcrpc_ref.engine.relaxation.floating import FloatLp

    start, columns = time.perf_counter(), Columns(instance)
    shortest = columns.point(shortest_routing(instance))
    lp = FloatLp(columns, shortest, Budget(seconds), both_routes=False)
    value = lp.solve(Case.everything(columns)).value * columns.scale
    return lp.pool.signs, math.ceil(value - 1e-3), time.perf_counter() - start


def _solve_with_lazy_rows(instance, seconds, within, root, solve_program):
    """Solve over the rows so far, add the rows that its routings violate, and solve again."""
    rows, lower, spent = root
    start, budget = time.perf_counter() - spent, Budget(max(0, seconds - spent))
    columns = Columns(instance)
    pool = Pool(columns, 0 * columns.count)
    separator = Separator(pool, budget, both_routes=False)
    for signs in rows:
        pool.add(signs)

    def weigh(point):
        loads = columns.exact_loads(columns.divisor * point)
        weight, signs = heaviest_row(columns, loads.plus, loads.minus, Budget())
        if weight > max(map(loads.of, pool.signs)):
            pool.add(signs)
            separator.rows(point, lower / columns.scale, 8)
        return weight

    best = columns.point(shortest_routing(instance))
    upper = weigh(best)
    while within * lower < upper and not budget.spent:
        matrix = columns.gains(pool.signs, np.arange(len(columns)))
        program = matrix, np.array(pool.constants), columns.least, columns.most
        points, bound = solve_program(*program, lower, upper, best, budget.remaining)
        lower = max(lower, bound)
        for point in points[-3:]:
            if (weight := weigh(point)) < upper:
                best, upper = point, weight
    lower, upper = (str(value * instance.unit) for value in (min(lower, upper), upper))
    return {"seconds": time.perf_counter() - start, "lower": lower, "upper": upper}


def highs_mip(instance, seconds, within):
    """HiGHS's own MIP solver."""
    import highspy

    from mcrpc_ref.support.highs import add_rows, new_solver

    seconds, within = float(seconds), Fraction(within)

    def solve_program(matrix, constants, least, most, lower, upper, best, remaining):
        solver = new_solver(
            time_limit=remaining,
            mip_rel_gap=float(1 - 1 / within),
            mip_abs_gap=0.99,
            mip_improving_solution_save=True,
            large_matrix_value=1e20,
        )
        size, every = len(most) + 1, np.arange(len(most) + 1, dtype=np.int32)
        solver.addVars(size, np.append(1.0 * least, lower), np.append(1.0 * most, upper))
        solver.changeColCost(size - 1, 1)
        solver.changeColsIntegrality(size, every, np.full(size, highspy.HighsVarType.kInteger))
        add_rows(solver, np.column_stack([matrix, -np.ones(len(matrix))]), -1.0 * constants)
        solver.setSolution(size, every, np.append(1.0 * best, upper))
        solver.run()
        found = [*solver.getSavedMipSolutions(), solver.getSolution()]
        points = [np.rint(f.col_value[:-1]).astype(int) for f in found if len(f.col_value) == size]
        return points, math.ceil(max(solver.getInfo().mip_dual_bound - 1e-3, 0))

    return _solve_with_lazy_rows(
        instance, seconds, within, root_rows(instance, seconds), solve_program
    )


def cp_sat(instance, seconds, within):
    """OR-Tools CP-SAT on one thread. HiGHS cannot share its process, so the LP runs in another."""
    from ortools.sat.python import cp_model

    seconds, within = float(seconds), Fraction(within)

    def solve_program(matrix, constants, least, most, lower, upper, best, remaining):
        model = cp_model.CpModel()
        plus = [model.new_int_var(int(a), int(b), "") for a, b in zip(least, most, strict=True)]
        weight = model.new_int_var(lower, upper, "")
        for line, constant in zip(matrix.tolist(), constants.tolist(), strict=True):
            model.add(cp_model.LinearExpr.weighted_sum(plus, line) + constant <= weight)
        for variable, value in zip([*plus, weight], [*best.tolist(), upper], strict=True):
            model.add_hint(variable, value)
        model.minimize(weight)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = remaining, 1
        solver.parameters.relative_gap_limit = float(1 - 1 / within)
        if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return [], 0
        return [np.array([solver.value(x) for x in plus])], round(solver.best_objective_bound)

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as other:
        root = other.submit(root_rows, instance, seconds).result()
    return _solve_with_lazy_rows(instance, seconds, within, root, solve_program)

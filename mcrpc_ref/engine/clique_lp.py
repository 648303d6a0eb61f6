"""The paper's clique LP, solved exactly for the 3/2-approximation to round."""

from fractions import Fraction

from mcrpc_ref.algorithms.budget import Budget, OutOfTime
from mcrpc_ref.algorithms.lp import LpOptimum
from mcrpc_ref.algorithms.shortest import row_through, shortest_routing
from mcrpc_ref.engine.relaxation.case import Case
from mcrpc_ref.engine.relaxation.columns import Columns
from mcrpc_ref.engine.relaxation.floating import FloatLp
from mcrpc_ref.engine.relaxation.rational import exact_optimum
from mcrpc_ref.model import Instance


def clique_lp(instance: Instance, budget: Budget) -> LpOptimum | None:
    """Solve it for an instance with no pins or two-sided weights. None if time runs out."""
    shortest = shortest_routing(instance)
    shares = [Fraction(sign == "+") for sign in shortest]
    if not any(instance.units):
        return LpOptimum(Fraction(0), tuple(shares), {row_through(instance, 1): 1})

    columns = Columns(instance)
    case = Case.everything(columns)
    try:
        lp = FloatLp(columns, columns.point(shortest), budget, both_routes=False)
        lp.solve(case)
        vertex = exact_optimum(lp, case)
    except OutOfTime:
        return None
    for members, plus in zip(columns.members, vertex.plus.tolist(), strict=True):
        count = Fraction(plus, vertex.scale * instance.units[members[0]])
        for place, demand in enumerate(members):
            shares[demand] = min(max(count - place, Fraction(0)), Fraction(1))
    dual = {columns.row_text(lp.pool.signs[row]): m for row, m in vertex.multipliers.items()}
    return LpOptimum(vertex.value * instance.unit, tuple(shares), dual)

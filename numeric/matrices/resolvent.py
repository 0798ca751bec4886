"""Enclose the solution of (s I - A) X = B."""

from flint import arb, arb_mat, ctx

from .flows import ONE, End, Flows, whole
from .limits import GUARD_BITS, SMALL_ORDER


def solve_shifted(flows: Flows, shift: arb, inflow: arb_mat, end: End = whole) -> arb_mat:
    """Not finite where the system cannot be shown to be regular."""
    if flows.order > SMALL_ORDER * inflow.ncols() and flows.nonnegative:
        columns = [_by_refinement(flows, shift, b, end) for b in inflow.transpose().tolist()]
        solved = [column for column in columns if column is not None]
        if len(solved) == len(columns):
            return arb_mat(solved).transpose()
    # Plain elimination respects the scale of each entry, but widens balls as the order grows.
    method = "lu" if flows.order <= SMALL_ORDER else None
    return shifted(flows, shift, end).solve(inflow, nonstop=True, algorithm=method)


def shifted(flows: Flows, shift: arb, end: End = whole) -> arb_mat:
    """s I - A."""
    system = -flows.dense(flows.balls(end))
    for i in range(flows.order):
        system[i, i] += shift
    return system


def _by_refinement(flows: Flows, shift: arb, inflow: list[arb], end: End) -> list[arb] | None:
    from .refinement import fed_solution

    sources = {i for i, x in enumerate(inflow) if not x.is_zero()}
    solution = [arb(0)] * flows.order
    if not sources:
        return solution
    if not (shift > 0 and all(inflow[i] > 0 for i in sources)):
        return None
    states = sorted(flows.downstream(sources))
    part, source = flows.restricted(states), len(states)
    inner = iter(part.balls(end))
    rows, balls = [], []
    for state, row in zip(states, part.rows, strict=True):
        balls += [next(inner) / shift for _ in row]
        if state in sources:
            balls.append(inflow[state] / shift)
        rows.append({**row, source: ONE} if state in sources else row)
    fed = Flows([*rows, {source: ONE}], exact=False, nonnegative=True)
    found = fed_solution(fed, [*balls, arb(1)], ctx.prec - GUARD_BITS)
    if found is None:
        return None
    for state, x in zip(states, found, strict=True):
        solution[state] = x
    return solution

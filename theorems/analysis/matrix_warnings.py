"""What a referee should ask about a projection matrix."""

from collections.abc import Iterator

from ...numeric import matrices
from ...numeric.matrices.flows import flows_of
from ...numeric.matrices.growth import dominant_classes
from ...numeric.matrix import Matrix
from ...numeric.scalars import INFINITY
from ..reading.wording import listed
from .fertility_scale import scale_warnings
from .loading import MatrixModel
from .measuring import attempt, rough


def matrix_warnings(model: MatrixModel) -> Iterator[str]:
    for check in (_negative_entries, _survival, _reducible, _periodic, _cut_off, _fertility):
        yield from check(model)


def _negative_entries(model: MatrixModel) -> Iterator[str]:
    if cells := _negative_cells(model.matrix):
        yield (
            f"The matrix has negative entries, at {listed(cells)}. Populations can then turn "
            "negative, and λ need not be an eigenvalue. Is it a misprint, or a linearised model?"
        )
    if model.fertility is None or model.survival is None:
        return
    known = set(cells)
    if more := [cell for cell in _negative_cells(model.fertility) if cell not in known]:
        yield f"The fertility part has negative entries, at {listed(more)}."
    if more := [cell for cell in _negative_cells(model.survival) if cell not in known]:
        yield (
            f"The fertility part exceeds the matrix at {listed(more)}, so survival is negative "
            "there. The first file must hold the whole matrix, not survival alone."
        )


def _survival(model: MatrixModel) -> Iterator[str]:
    known = model.survival
    columns = flows_of(model.matrix if known is None else known).columns
    sums = [sum(x for i, x in column.items() if i or known is not None) for column in columns]
    if above := [j for j, value in enumerate(sums) if value > 1]:
        largest = rough(max(sums[j] for j in above))
        yield (
            f"Survival is above 1 in {model.named(above)}, up to {largest}"
            + (", even with the whole first row counted as fertility" if known is None else "")
            + ". Is it rounding, a percentage, or offspring counted as survivors?"
        )
    lives = None if known is None else attempt(lambda: matrices.life_expectancy(known).entries)
    if endless := [j for j, life in enumerate(lives or ()) if life is INFINITY]:
        yield f"Life expectancy is infinite in {model.named(endless)}: some individuals never die."


def _reducible(model: MatrixModel) -> Iterator[str]:
    groups = matrices.strong_components(model.matrix)
    if len(groups) == 1:
        return
    names = [f"{{{listed(model.labels[state] for state in group)}}}" for group in groups]
    shown = ", ".join(names if len(names) <= 8 else [*names[:4], "...", names[-1]])
    yield (
        f"The matrix is reducible: its classes fall into {len(groups)} groups, {shown}, and no "
        "flow leads back to an earlier group. Long-run growth may depend on the first population."
    )
    leading = attempt(lambda: dominant_classes(flows_of(model.matrix))) or []
    if attempt(lambda: matrices.period(model.matrix)) is None:
        yield "The life cycle has no loop, so every population is gone after finitely many steps."
    elif len(leading) > 1:
        yield f"{len(leading)} groups of classes share the largest growth rate."
    elif leading and model.fertility is not None:
        group, births = groups[leading[0]], flows_of(model.fertility).rows
        if not any(births[i].keys() & set(group) for i in group):
            yield (
                f"λ is set by survival in {model.named(group)} alone. It describes those who "
                "linger there, not the reproducing population."
            )


def _periodic(model: MatrixModel) -> Iterator[str]:
    flows = flows_of(model.matrix)
    for place in attempt(lambda: dominant_classes(flows)) or []:
        period = attempt(lambda place=place: matrices.period(flows.blocks[place].matrix()))
        if period is not None and period > 1:
            where = "" if len(flows.classes) == 1 else f" in {model.named(flows.classes[place])}"
            yield (
                f"The life cycle is periodic{where}, with period {period}: most populations "
                "oscillate for ever and never approach the stable distribution."
            )


def _cut_off(model: MatrixModel) -> Iterator[str]:
    flows = flows_of(model.matrix)
    if model.fertility is None:
        newborn, origin = [0], model.named([0])
    else:
        newborn = [i for i, row in enumerate(flows_of(model.fertility).rows) if row]
        origin = "birth"
    if not newborn:
        yield "The fertility part is zero: nobody is born."
        return
    everyone = set(range(flows.order))
    if unreached := everyone - flows.downstream(newborn):
        yield (
            f"Nobody reaches {model.named(unreached)} from {origin}. "
            "Is a transition missing, or is the matrix transposed?"
        )
    if barren := everyone - flows.upstream(newborn):
        yield (
            f"Nothing leads from {model.named(barren)} back to {origin}. "
            "That is right only after the end of reproduction."
        )


def _fertility(model: MatrixModel) -> Iterator[str]:
    U, F = model.survival, model.fertility
    if U is None or F is None:
        # Without the split, each entry into the first class counts as a birth.
        yield from scale_warnings(
            attempt(lambda: float(matrices.type_reproduction(model.matrix, [0]))),
            name="the number of returns to the first class",
        )
    else:
        yield from scale_warnings(attempt(lambda: float(matrices.net_reproduction(U, F))))


def _negative_cells(matrix: Matrix) -> list[str]:
    flows = flows_of(matrix)
    if flows.nonnegative:
        return []
    rows = enumerate(flows.rows, 1)
    return [f"({i}, {j + 1})" for i, row in rows for j, x in row.items() if x < 0]

"""What each column of a rate table means."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..wording import listed, nearest, quoted, suggestion
from .grid import is_number
from .rate_plan import Quantity
from .records import AGE_HEADINGS, SELECTORS, Records, plain_name

# Heading: its quantity, and whether it is a count to be divided by the population.
_OWN_STATE: dict[str, tuple[Quantity, bool]] = {
    "mortality": ("mortality", False),
    "deaths": ("mortality", True),
    "fertility": ("fertility", False),
    "births": ("fertility", True),
    "population": ("population", False),
    "immigration": ("immigration", False),
}
_OTHER_STATE: dict[str, tuple[Quantity, bool]] = {
    "to_": ("move", False),
    "moves_to_": ("move", True),
    "births_to_": ("fertility", False),
}
_KEY_HEADINGS = (*AGE_HEADINGS, "state", *(name for names in SELECTORS.values() for name in names))


@dataclass(frozen=True)
class RateColumn:
    index: int
    quantity: Quantity
    is_count: bool
    destination: int | None = None  # None for the row's own state.


def is_rate_heading(heading: str) -> bool:
    return plain_name(heading) in ("mortality", "deaths", "fertility", "births", "mx", "asfr")


def rate_columns(
    records: Records, states: Sequence[str], options: Mapping[str, str]
) -> list[RateColumn]:
    grid, header = records.grid, records.header
    meanings = {name: (*meaning, None) for name, meaning in _OWN_STATE.items()} | {
        prefix + plain_name(state): (*meaning, index)
        for prefix, meaning in _OTHER_STATE.items()
        for index, state in enumerate(states)
    }
    ignored = {plain_name(name) for name in options.get("ignore", "").split(",")} - {""}
    columns, seen = [], set()
    for index, heading in enumerate(header.cells):
        name = plain_name(heading)
        if name in ignored:
            continue
        if name in seen and (name in meanings or name in _KEY_HEADINGS):
            grid.fault(header, index, f"there are two columns {quoted(heading)}", "Remove one.")
        elif name in meanings:
            columns.append(RateColumn(index, *meanings[name]))
        elif name not in _KEY_HEADINGS:
            _refuse_unknown(records, index, [*meanings, "state"], states)
        seen.add(name)
    grid.raise_faults()
    _check_complete(records, columns)
    return columns


def _refuse_unknown(records: Records, index: int, known: list[str], states: Sequence[str]) -> None:
    """A column of remarks or row numbers is harmless; one of other numbers may be a lost rate."""
    heading = records.header[index]
    cells = [row[index] for row in records.rows]
    counts_rows = (
        index == 0 and all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)
    )
    if not nearest(heading, known) and not any(map(is_number, cells)):
        return
    if counts_rows and plain_name(heading) in ("", "x", "id", "index", "row", "no", "unnamed:_0"):
        return
    if not heading:
        cause, mend = "a column of numbers has no heading", "Name it, or remove it."
    elif plain_name(heading).startswith(tuple(_OTHER_STATE)):
        cause, mend = f"{quoted(heading)} names no state", f"The states are {listed(states)}."
    else:
        cause = f"unknown column {quoted(heading)}"
        mend = suggestion(heading, known, "The columns are age,")
        mend += f" To leave it out, give ignore = {quoted(heading)}."
    records.grid.fault(records.header, index, cause, mend)


def _check_complete(records: Records, columns: Sequence[RateColumn]) -> None:
    grid, header = records.grid, records.header
    quantities = {column.quantity for column in columns}
    for quantity, counts in (("mortality", "deaths"), ("fertility", "births")):
        if quantity not in quantities:
            grid.fault(
                header, None, f"there is no column {quantity}", f"Add {quantity} or {counts}."
            )
    for position, column in enumerate(columns):
        for earlier in columns[:position]:
            overlap = (
                earlier.destination in (None, column.destination) or column.destination is None
            )
            if earlier.quantity == column.quantity and overlap:
                cause = f"{header[earlier.index]} and {header[column.index]} give the same rate"
                grid.fault(header, column.index, cause, "Keep one, or name the other in ignore.")
                break
    counts = [column for column in columns if column.is_count]
    if counts and "population" not in quantities:
        cause = f"{header[counts[0].index]} is a count, but there is no population to divide it by"
        grid.fault(header, counts[0].index, cause, "Add a column population, or give rates.")
    grid.raise_faults()

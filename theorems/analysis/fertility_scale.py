"""Signs that fertility counts both sexes, or is given per thousand. They prompt a question only."""

from collections.abc import Iterator

# A population near replacement, with sons counted too or with rates a thousand times too large.
_BOTH_SEXES = (1.8, 2.4)
PER_THOUSAND = 200


def scale_warnings(
    reproduction: float | None, *, name: str = "R₀", daughters_only: bool = False
) -> Iterator[str]:
    """From the net reproduction number."""
    if reproduction is None or reproduction == float("inf"):
        return
    if reproduction >= PER_THOUSAND:
        yield (
            f"Fertility may be per thousand: {name} is {reproduction:.4g}, and would be "
            f"{reproduction / 1000:.4g} if it is."
        )
    elif _BOTH_SEXES[0] <= reproduction <= _BOTH_SEXES[1] and not daughters_only:
        yield (
            f"Fertility may count both sexes: {name} is {reproduction:.4g}, and half of that is "
            "near replacement. A one-sex model counts daughters only."
        )

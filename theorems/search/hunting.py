"""Run Hypothesis so that one seed gives one answer, within a budget counted in cases."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

from .choices import Choices

T = TypeVar("T")


class _Failed(Exception):
    """Tells Hypothesis that this case is one to shrink."""


class _Enough(BaseException):
    """Not an Exception, so that Hypothesis lets it through and stops."""


def strategy_from(build: Callable[[Choices], T]) -> st.SearchStrategy[T]:
    @st.composite
    def built(draw: st.DrawFn) -> T:
        return build(Choices(lambda count: draw(st.integers(0, count - 1))))

    return built()


def hunt(
    strategy: st.SearchStrategy[T],
    fails: Callable[[T], bool],
    *,
    cases: int,
    seed: int,
    shrinks: int,
) -> None:
    """Call `fails` on up to `cases` cases; after a failure, on up to `shrinks` simpler ones.

    The last case for which it returned True is the simplest that was found.
    """
    remaining: int | None = None
    crash: Exception | None = None

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=cases,
        database=None,
        deadline=None,
        phases=(Phase.generate, Phase.shrink),
        suppress_health_check=list[Any](HealthCheck),
        report_multiple_bugs=False,
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def attempt(case: T) -> None:
        nonlocal remaining, crash
        try:
            failed = fails(case)
        except hypothesis.errors.HypothesisException:
            raise
        except Exception as error:
            crash = error
            raise _Enough from None
        if remaining is None and failed:
            remaining = shrinks
        if remaining is not None and (remaining := remaining - 1) < 0:
            raise _Enough
        if failed:
            raise _Failed

    with _without_harvested_constants(), suppress(_Failed, _Enough, Unsatisfiable):
        attempt()
    if crash is not None:
        raise crash


def _without_harvested_constants() -> Any:
    """Hypothesis mixes in constants from whichever local modules are loaded, and has no setting
    to stop it; the cases would then depend on which other claims had run in this process."""
    return mock.patch.multiple(
        providers, create=True, _get_local_constants=Constants, CONSTANTS_CACHE={}
    )

"""Hypothesis strategies for every domain of the claims language, for use in your own tests.

Numbers are exact FLINT fractions, and matrices are `lotkacheck.numeric.Matrix`; every function
of `lotkacheck.numeric` accepts both. A size is a number or a strategy for one.
"""

from hypothesis import strategies as st

from ..symbolic.evaluation import Value, evaluate
from ..symbolic.parsing import parse_domain
from ..symbolic.statement import Domain, Family, Sized
from .search.domains import build
from .search.hunting import strategy_from
from .search.scalars import function

__all__ = [
    "functions",
    "irreducible_matrices",
    "leslie_matrices",
    "matrices",
    "members",
    "positive_matrices",
    "primitive_matrices",
    "rate_models",
    "state_sets",
    "survival_matrices",
    "vectors",
]

Size = int | st.SearchStrategy[int]


def members(domain: str) -> st.SearchStrategy[Value]:
    """Any domain as a claims file writes it: "positive", "(0, 1]", "2..6", "leslie(4)"."""
    return functions() if domain == "function" else _members(parse_domain(domain, {}))


def functions() -> st.SearchStrategy[Value]:
    """Continuous functions, some with kinks; each is called with an exact number."""
    return strategy_from(function).map(evaluate)


def matrices(size: Size) -> st.SearchStrategy[Value]:
    """Nonnegative matrices, reducible and nilpotent ones included."""
    return _sized("matrix", size)


def positive_matrices(size: Size) -> st.SearchStrategy[Value]:
    return _sized("positive_matrix", size)


def irreducible_matrices(size: Size) -> st.SearchStrategy[Value]:
    """Dense, sparse, periodic, symmetric, nearly reducible, badly scaled and exactly critical."""
    return _sized("irreducible", size)


def primitive_matrices(size: Size) -> st.SearchStrategy[Value]:
    return _sized("primitive", size)


def leslie_matrices(size: Size) -> st.SearchStrategy[Value]:
    """Some fertility, any of it possibly zero, and survival in (0, 1]."""
    return _sized("leslie", size)


def survival_matrices(size: Size) -> st.SearchStrategy[Value]:
    """Nonnegative, with column sums below 1."""
    return _sized("survival", size)


def vectors(size: Size) -> st.SearchStrategy[Value]:
    """Nonnegative and not zero."""
    return _sized("vector", size)


def state_sets(size: Size) -> st.SearchStrategy[Value]:
    """A proper nonempty subset of 1..size, as a column."""
    return _sized("states", size)


def rate_models(size: Size) -> st.SearchStrategy[Value]:
    """Closed models with irreducible K and a fertile population; some are exactly critical."""
    return _sized("rates", size)


def _members(domain: Domain) -> st.SearchStrategy[Value]:
    return strategy_from(lambda choose: build(choose, domain, {}))


def _sized(family: Family, size: Size) -> st.SearchStrategy[Value]:
    sizes = st.just(size) if isinstance(size, int) else size
    return sizes.flatmap(lambda n: _members(Sized(family, n)))

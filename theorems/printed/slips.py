"""Common slips that would give exactly the printed value. They are hints, and no verdict."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ...numeric.errors import NumericError
from ...numeric.matrix import Matrix
from ...numeric.precision import precision_cap
from ...symbolic.evaluation import Value, evaluate
from ...symbolic.evaluation.values import Known
from ...symbolic.parsing import parse
from ...symbolic.shapes import UNKNOWN
from ...symbolic.tree import Call, Expr, Index, Numeral, call, map_children, substitute
from ...symbolic.vocabulary import Takes, form_of
from ..claim import PrintedValue
from .digits import Entry, Fit, entries

_MOST_HINTS = 3
_STEPS = {5: "five", 10: "ten", 2: "two", 3: "three", 4: "four", 15: "fifteen", 20: "twenty"}
_NOT_RATES = ("life_expectancy", "generation_time", "mean_age_of_mothers", "inertia")

# x is the computed value.
_OF_ANY_VALUE = {
    "100*x": "it is read as a percentage",
    "x/100": "a percentage is read as a share",
    "1000*x": "it is read as a rate per thousand",
}
_OF_A_NUMBER = {
    "log(x)": "r = log λ is printed in place of λ",
    "exp(x)": "λ = exp(r) is printed in place of r",
    "x - 1": "λ − 1 is printed in place of λ",
    "exp(x) - 1": "λ − 1 is printed in place of r = log λ",
    "log(1 + x)": "r = log λ is printed in place of λ − 1",
    "100*(x - 1)": "the growth is printed as a percentage, 100 (λ − 1)",
    "100*log(x)": "r = log λ is printed as a percentage",
    "-x": "the sign is reversed",
    "1/x": "the reciprocal is printed",
} | {
    formula.replace("k", str(years)): meaning.format(word)
    for years, word in _STEPS.items()
    for formula, meaning in {
        "x/k": "it is divided by a {}-year step, to give a rate a year",
        # A number near 0 is a rate and no growth factor.
        "piecewise(x^(1/k), x > 1/10)": "it is the growth in one year of a {}-year step",
        "log(x)/k": "it is r a year for a {}-year step",
        "x*k": "it is multiplied by a {}-year step",
        "x^k": "it is the growth over a {}-year step",
        "1 - (1 - x)^k": "it is the loss over a {}-year step",
        "(1 + x)^k - 1": "it is the gain over a {}-year step",
    }.items()
}
_OF_A_VECTOR = {
    "x/sum(x)": "the vector is scaled to sum to 1",
    "x/x[1]": "the vector is scaled to have first entry 1",
    "x/max(x)": "the vector is scaled to have largest entry 1",
    "x/sqrt(dot(x, x))": "the vector is scaled to length 1",
}
_OF_A_MATRIX = {"transpose(x)": "the matrix is printed as its transpose"}

# A and B are the arguments of the function that a rival definition replaces.
_NEXT = "(B*inverse(A^0 - A))"
_COHORT_TIME = (
    f"dot(reproductive_value({_NEXT}), {_NEXT}*inverse(A^0 - A)*stable_distribution({_NEXT}))"
    f"/dot(reproductive_value({_NEXT}), {_NEXT}*stable_distribution({_NEXT}))"
)
_TIMES = {
    "generation_time(A, B)": "generation time means log R₀ / log λ",
    "mean_age_of_mothers(A, B)": "generation time means the mean age of mothers, λ v·w / v·Fw",
    _COHORT_TIME: "generation time means the mean age at childbearing in a cohort",
    f"{_COHORT_TIME} - 1": "generation time means a cohort's mean age at childbearing, from 0",
}
_RIVALS = {
    "reproductive_value": {
        "reproductive_value(A)/dot(reproductive_value(A), stable_distribution(A))": (
            "v is scaled so that v·w = 1"
        ),
        "stable_distribution(A)/stable_distribution(A)[1]": "w is printed in place of v",
    },
    "sensitivity": {"elasticity(A)": "elasticities are printed in place of sensitivities"},
    "elasticity": {"sensitivity(A)": "sensitivities are printed in place of elasticities"},
    "life_expectancy": {
        "life_expectancy(A) - ones(trace(A^0))": "the present step is not counted",
        "life_expectancy(A) - ones(trace(A^0))/2": "deaths fall in the middle of a step",
    },
    "generation_time": _TIMES,
    "mean_age_of_mothers": _TIMES,
    "net_reproduction": {
        f"{_NEXT}[1, 1]": "R₀ counts only class 1 offspring of a class 1 newborn",
        f"sum({_NEXT}[k, 1], k, 1, trace(A^0))": "R₀ counts all offspring of a class 1 newborn",
        "sum(B)": "R₀ is taken without mortality, as the sum of fertility",
        "spectral_radius(A + B)": "λ is printed in place of R₀",
    },
}


def slips(claim: PrintedValue, value: Value) -> tuple[str, ...]:
    if _significant_digits(entries(value, claim.printed)) < 2:
        return ()  # Almost any slip would match.
    hints: list[str] = []
    for expression, meaning in _candidates(claim.expression, value):
        with suppress(NumericError), precision_cap(512):
            slipped = entries(evaluate(expression, claim.definitions), claim.printed)
            if all(entry.fit() <= Fit.SEEMS_RIGHT for entry in slipped):
                hints.append(f"The printed value results if {meaning}.")
        if len(hints) == _MOST_HINTS:
            break
    wrong = [entry for entry in entries(value, claim.printed) if entry.fit() is Fit.WRONG]
    if not hints and len(wrong) == 1:
        hints += _swapped_digits(wrong[0])
    return tuple(hints)


def _candidates(expression: Expr, value: Value) -> Iterator[tuple[Expr, str]]:
    if (turned := _transposed(expression)) != expression:
        yield turned, "the transpose of the matrix is used, with rows as from and columns as to"
    for function, rivals in _RIVALS.items():
        for formula, meaning in rivals.items():
            if (rival := _replaced(expression, function, formula)) != expression:
                yield rival, meaning
    if isinstance(value, Matrix) and len(value.entries) > 1:
        particular = _OF_A_VECTOR if 1 in value.shape else _OF_A_MATRIX
    else:
        particular = _OF_A_NUMBER
    base = expression.base if isinstance(expression, Index) else expression
    is_rate = not (isinstance(base, Call) and base.function in _NOT_RATES)
    for formula, meaning in (_OF_ANY_VALUE | particular).items():
        if is_rate or "λ" not in meaning:
            yield substitute(_template(formula), {"x": Known(value)}), meaning
    if particular is _OF_A_VECTOR:
        yield Known(Matrix.column(value.entries[::-1])), "the classes are listed in reverse order"


def _swapped_digits(entry: Entry) -> Iterator[str]:
    text = entry.printed.text
    if "/" in text or "%" in text or len(Decimal(text).as_tuple().digits) < 3:
        return
    for k in range(len(text) - 1):
        if text[k : k + 2].isdigit() and "e" not in text[:k].lower():
            meant = text[:k] + text[k + 1] + text[k] + text[k + 2 :]
            if replace(entry, printed=Numeral(Fraction(meant), meant)).fit() is Fit.RIGHT:
                yield f"The printed value is {meant} with two digits swapped."


@cache
def _template(formula: str) -> Expr:
    return parse(formula, dict.fromkeys("xAB", UNKNOWN))


def _transposed(node: Expr) -> Expr:
    if isinstance(node, Call) and (form := form_of(node.function, len(node.arguments))):
        pairs = list(zip(node.arguments, form.takes(len(node.arguments)), strict=True))
        if any(takes is Takes.SQUARE for _, takes in pairs):
            turned = (call("transpose", a) if takes is Takes.SQUARE else a for a, takes in pairs)
            return call(node.function, *turned)
    return map_children(node, _transposed)


def _replaced(node: Expr, function: str, formula: str) -> Expr:
    if isinstance(node, Call) and node.function == function:
        return substitute(_template(formula), dict(zip("AB", node.arguments, strict=False)))
    return map_children(node, lambda child: _replaced(child, function, formula))


def _significant_digits(pairs: list[Entry]) -> int:
    texts = [entry.printed.text.removesuffix("%") for entry in pairs]
    return sum(2 if "/" in text else len(Decimal(text).as_tuple().digits) for text in texts)

"""Results as the user gets them: mpmath numbers with a proven radius, and decimal strings."""

from dataclasses import dataclass
from typing import Any

import mpmath
from flint import arb, ctx, fmpq, fmpz
from mpmath.libmp import from_man_exp, fzero

from .errors import Indistinguishable, InvalidInput, LimitExceeded, Unresolved
from .matrix import Matrix
from .precision import MAX_DIGITS, bits_for, precisions
from .real import Number, Real, as_rational, ball, sign
from .scalars import Complex, Infinity, Scalar

DEFAULT_DIGITS = 50


@dataclass(frozen=True)
class Certified:
    """A number within `radius` of `value`, with radius at most |value| / 10^digits.

    The one exception is a number that cannot be told from zero: its `value` is 0, and its radius
    is below 10^-digits.
    """

    value: Any  # mpmath.mpf or mpmath.mpc
    radius: Any  # mpmath.mpf
    digits: int

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def __str__(self) -> str:
        return f"{mpmath.nstr(self.value, self.digits)} ± {mpmath.nstr(self.radius, 2)}"


def validate_digits(digits: int) -> int:
    if not isinstance(digits, int) or isinstance(digits, bool) or digits < 1:
        raise InvalidInput(f"digits={digits!r} must be a positive whole number")
    if digits > MAX_DIGITS:
        raise LimitExceeded(f"digits={digits} is past the limit of {MAX_DIGITS} digits")
    return digits


def certify(x: Scalar | Matrix, digits: int = DEFAULT_DIGITS) -> Any:
    """A `Certified` for a scalar, a list of them for a vector, a list of rows for a matrix."""
    validate_digits(digits)
    if isinstance(x, Matrix):
        return certify_vector(x, digits) if x.columns == 1 else certify_matrix(x, digits)
    if isinstance(x, Infinity):
        return Certified(x.direction * mpmath.inf, mpmath.mpf(0), digits)
    if isinstance(x, Complex):
        re, im = certify(x.re, digits + 1), certify(x.im, digits + 1)
        value = mpmath.mp.make_mpc((re.value._mpf_, im.value._mpf_))
        return Certified(value, mpmath.fadd(re.radius, im.radius, exact=True), digits)
    enclosure = enclose(x, digits)
    return Certified(to_mpf(enclosure.mid()), to_mpf(enclosure.rad()), digits)


def certify_vector(x: Matrix, digits: int = DEFAULT_DIGITS) -> list[Certified]:
    return [certify(entry, digits) for entry in x.entries]


def certify_matrix(x: Matrix, digits: int = DEFAULT_DIGITS) -> list[list[Certified]]:
    """Rows of results, also for a matrix with one column."""
    zero = certify(fmpq(0), digits)  # Made once: a large matrix is mostly zeros.
    return [
        [zero if isinstance(entry, fmpq) and not entry else certify(entry, digits) for entry in row]
        for row in x.tolist()
    ]


def enclose(x: Number, digits: int) -> arb:
    """A ball around x with `digits` correct digits, or a tiny ball around a possible zero."""
    enclosure, start = arb.nan(), bits_for(digits)
    for bits in precisions(start):
        with ctx.workprec(bits):
            enclosure = ball(x)
            if enclosure.rel_accuracy_bits() >= start - 20:
                return enclosure
            if bits > start and enclosure.contains(0) and (exact := as_rational(x)) is not None:
                return arb(exact)
    with ctx.workprec(start):
        if enclosure.contains(0) and enclosure.abs_upper() * 2 * fmpz(10) ** digits < 1:
            return arb(0, enclosure.abs_upper())
    raise Unresolved(f"precision ran out before {digits} digits were certain")


def to_mpf(x: arb) -> Any:
    """An exact ball as an mpmath number, unrounded whatever mpmath's own precision."""
    mantissa, exponent = x.man_exp()
    return mpmath.mp.make_mpf(from_man_exp(int(mantissa), int(exponent)) if mantissa else fzero)


def decimal_string(x: Scalar, digits: int) -> str:
    """x rounded to nearest at `digits` significant digits; shorter if it is exactly that decimal.

    A number that cannot be told from zero reads "0 ± bound".
    """
    if isinstance(x, Infinity):
        return "oo" if x.direction > 0 else "-oo"
    if isinstance(x, Complex):
        re, im = decimal_string(x.re, digits), decimal_string(x.im, digits)
        return re if im == "0" else f"{re} - {im[1:]}i" if im[0] == "-" else f"{re} + {im}i"
    enclosure = enclose(x, digits + 5)
    if enclosure.contains(0):
        return "0" if enclosure.is_zero() else f"0 ± 1e{_magnitude(enclosure.abs_upper()) + 2}"
    negative = enclosure < 0
    size = -x if negative else x
    exponent = _magnitude(enclosure) - digits + 1
    if abs(exponent) > 10**6:
        raise LimitExceeded("a number is past the limit of 10^1000000, or of its reciprocal")
    while (mantissa := _nearest_integer(size, exponent, digits)) >= 10**digits:
        exponent += 1
    text = str(mantissa)
    if isinstance(size, fmpq) and size == mantissa * fmpq(10) ** exponent:
        exponent += len(text) - len(text.rstrip("0"))
        text = text.rstrip("0")
    return "-" * negative + _place_point(text, exponent, digits)


def decimal_strings(x: Scalar | Matrix, digits: int) -> Any:
    """`decimal_string`, nested like the value."""
    if not isinstance(x, Matrix):
        return decimal_string(x, digits)
    rows = [[decimal_string(entry, digits) for entry in row] for row in x.tolist()]
    return [row[0] for row in rows] if x.columns == 1 else rows


def _magnitude(x: arb) -> int:
    """The power of ten of the leading digit, or one less."""
    with ctx.workprec(max(x.bits(), 64) + 64):
        return int((x.abs_lower().log() / arb(10).log()).lower().floor().fmpz())


def _nearest_integer(x: Number, exponent: int, digits: int) -> fmpz:
    scale = fmpq(10) ** -exponent
    if not isinstance(x, Real):
        return (x * scale + fmpq(1, 2)).floor()
    enclosure = enclose(x, digits + 5)
    with ctx.workprec(bits_for(digits + 10)):
        shifted = enclosure * scale + fmpq(1, 2)
        low, high = shifted.lower().floor().fmpz(), shifted.upper().floor().fmpz()
    try:
        return high if low == high or sign(x * scale + fmpq(1, 2) - fmpq(high)) >= 0 else low
    except Indistinguishable:
        return high  # A tie, as far as can be seen: either neighbour is nearest.


def _place_point(text: str, exponent: int, digits: int) -> str:
    leading = len(text) + exponent
    if leading > digits or leading < -6:
        return f"{text[0]}{'.' * (len(text) > 1)}{text[1:]}e{leading - 1}"
    if exponent >= 0:
        return text + "0" * exponent
    return f"{text[:leading]}.{text[leading:]}" if leading > 0 else f"0.{'0' * -leading}{text}"

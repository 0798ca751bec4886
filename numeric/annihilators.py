"""Polynomials that vanish at the sum, product or power of algebraic numbers.

Each function returns None past a degree or a size at which the exact route would cost too much.
"""

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

MAX_DEGREE = 150
_MAX_BITS = 400_000  # Of a resultant, which takes about a second to form and factor at this size.

_RING = fmpq_mpoly_ctx.get(("x", "y"), "lex")


def of_sum(p: fmpq_poly, q: fmpq_poly) -> fmpq_poly | None:
    """Vanishes at a + b wherever p(a) = q(b) = 0."""
    if _too_large(p, q):
        return None
    x, y = _RING.gens()
    shifted = _RING.constant(0)
    for coefficient in reversed(q.coeffs()):
        shifted = shifted * (x - y) + coefficient
    return _eliminate(p, shifted)


def of_product(p: fmpq_poly, q: fmpq_poly) -> fmpq_poly | None:
    """Vanishes at a b wherever p(a) = q(b) = 0, for irreducible p and q."""
    if p[0] == 0 or q[0] == 0:
        return fmpq_poly([0, 1])
    if _too_large(p, q):
        return None
    terms = {(k, q.degree() - k): c for k, c in enumerate(q.coeffs())}
    return _eliminate(p, _RING.from_dict(terms))


def of_reciprocal(p: fmpq_poly) -> fmpq_poly:
    """Vanishes at 1/a wherever p(a) = 0 and a is not 0."""
    return fmpq_poly(p.coeffs()[::-1])


def of_root(p: fmpq_poly, order: int) -> fmpq_poly | None:
    """Vanishes at every order-th root of a root of p."""
    if p.degree() * order > MAX_DEGREE:
        return None
    return p(fmpq_poly([0] * order + [1]))


def of_polynomial_value(p: fmpq_poly, g: fmpq_poly) -> fmpq_poly | None:
    """Vanishes at g(a) wherever p(a) = 0: the characteristic polynomial of multiplying by g."""
    degree = p.degree()
    if degree > MAX_DEGREE:
        return None
    entries: list[fmpq] = []
    row = g % p
    for _ in range(degree):
        entries += [row[k] for k in range(degree)]
        row = row.left_shift(1) % p
    return fmpq_mat(degree, degree, entries).charpoly()


def _too_large(p: fmpq_poly, q: fmpq_poly) -> bool:
    degree = p.degree() * q.degree()
    height = q.degree() * p.numer().height_bits() + p.degree() * q.numer().height_bits()
    return degree > MAX_DEGREE or degree * height > _MAX_BITS


def _eliminate(p: fmpq_poly, relation: fmpq_mpoly) -> fmpq_poly:
    in_y = _RING.from_dict({(0, k): c for k, c in enumerate(p.coeffs())})
    terms = {int(powers[0]): c for powers, c in in_y.resultant(relation, "y").to_dict().items()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)])

import pytest
from lotkacheck.symbolic.proving.normal_form import vanishes
from sympy import (
    Derivative,
    Function,
    I,
    Identity,
    Integral,
    Matrix,
    MatrixSymbol,
    Rational,
    exp,
    log,
    oo,
    sqrt,
    symbols,
)

x, y, t, a = symbols("x y t a")
p, q = symbols("p q", positive=True)
f, g = Function("f"), Function("g")
n, k = symbols("n k", integer=True, positive=True)
A, B = MatrixSymbol("A", n, n), MatrixSymbol("B", n, n)
U, V = MatrixSymbol("U", n, k), MatrixSymbol("V", k, n)
one, small = Identity(n), Identity(k)
X, Y = symbols("X Y", commutative=False)
L = Function("L", commutative=False)
wave = f(t - a) * exp(-x * a)
root = (x + y + sqrt((x - y) ** 2 + 4 * t)) / 2

TWINS = {
    "rational": (1 / x + 1 / y, (x + y) / (x * y), 2 / (x + y)),
    "exp": (exp(x / 2 + y) * exp(x / 3), exp(5 * x / 6) * exp(y), exp(x + y)),
    "exp-fractions": (exp(1 / (1 + x)) * exp(x / (1 + x)), exp(1), exp(x)),
    "root": (root**2 + x * y - t, (x + y) * root, (x - y) * root),
    "root-of-square": (sqrt(p**2 + 2 * p * q + q**2), p + q, p - q),
    "imaginary": ((x + I * y) * (x - I * y), x**2 + y**2, x**2 - y**2),
    "log": (log(p * q**2), log(p) + 2 * log(q), log(p) + log(q)),
    "power": (p ** (x + 1), p * exp(x * log(p)), p**x),
    "characteristics": (Derivative(wave, t) + Derivative(wave, a), -x * wave, x * wave),
    "partials": (g(t, t).diff(t), g(t, a).diff(t).subs(a, t) + g(a, t).diff(t).subs(a, t), 0),
    "leibniz": (Derivative(Integral(f(a), (a, 0, t)), t), f(t), f(0)),
    "noncommuting": ((X + Y) ** 2, X**2 + X * Y + Y * X + Y**2, X**2 + 2 * X * Y + Y**2),
    "resolvent": (X * (1 - X) ** -1, (1 - X) ** -1 - 1, (1 - X) ** -1),
    "functions": ((L(a) * L(t)).diff(a), L(a).diff(a) * L(t), L(t) * L(a).diff(a)),
    "transpose": ((A * (one - B).I).T, (one - B.T).I * A.T, A.T * (one - B.T).I),
    "push-through": (U * (small - V * U).I, (one - U * V).I * U, (one + U * V).I * U),
    "woodbury": (
        (A + U * V).I,
        A.I - A.I * U * (small + V * A.I * U).I * V * A.I,
        A.I + A.I * U * (small + V * A.I * U).I * V * A.I,
    ),
    "entries": (Matrix([[x, 1], [0, x]]) ** 2, Matrix([[x**2, 2 * x], [0, x**2]]), Matrix.eye(2)),
}


@pytest.mark.parametrize("name", TWINS)
def test_an_identity_vanishes_and_its_twin_does_not(name):
    left, right, wrong = TWINS[name]
    assert vanishes(left - right)
    assert not vanishes(left - wrong)


@pytest.mark.parametrize(
    "expression",
    [
        sqrt(x**2) - x,
        sqrt(x) * sqrt(y) - sqrt(x * y),
        sqrt(exp(x)) - exp(x / 2),
        log(x * y) - log(x) - log(y),
        log(exp(x)) - x,
        (x**3) ** Rational(1, 3) - x,
        g(t, a).diff(t) - g(t, a).diff(a),
        x * (0.1 + y) - x * y - 0.1 * x,
        oo * x * (y + 1) - oo * x * y - oo * x,
        1 / ((x + 1) ** 2 - x**2 - 2 * x - 1),
    ],
    ids=str,
)
def test_what_is_not_always_exactly_zero_does_not_vanish(expression):
    assert not vanishes(expression)


def test_text_is_refused():
    with pytest.raises(TypeError, match="SymPy expression"):
        vanishes("x - x")

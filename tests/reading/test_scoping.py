import pytest
from lotkacheck.symbolic.statement import Integers, Sized, Variable
from lotkacheck.symbolic.tree import Lambda, Name, Numeral, free_names, walk
from lotkacheck.theorems.reading.exact import exact_value, exact_values

THRESHOLD = """
for = { n = "2..6", K = "irreducible(n)", S = "states(n)" }
holds = "type_reproduction(K, S) > 0"
"""


def assert_well_formed(statement):
    known = [variable.name for variable in statement.variables]
    for definition in statement.definitions:
        assert free_names(definition.expression) <= set(known)
        known.append(definition.name)
    assert len(set(known)) == len(known)
    assert free_names(statement.conclusion) <= set(known)


def test_a_file_definition_keeps_the_meaning_of_a_hidden_name(body):
    top = '[let]\nx = 2\nx_file = 7\ny = "10*x"'
    read = body('let = { x = "x + 1" }\nvalue = "[x, y, x_file]"\nprinted = [3, 20, 7]', top)
    assert exact_value(read.expression, exact_values(read.definitions)) == [[3], [20], [7]]
    assert len({definition.name for definition in read.definitions}) == 4


def test_a_variable_hides_a_file_name_without_entering_its_definitions(body):
    statement = body('for = { x = "real" }\nholds = "x < y"', '[let]\nx = 2\ny = "10*x"').statement
    assert_well_formed(statement)
    assert exact_values(statement.definitions)["y"] == [[20]]


def test_a_derivative_in_the_file_still_finds_its_hidden_variable(body):
    top = '[let]\nx = 3\nf = "x^2"\ng = "diff(f, x)"'
    statement = body('let = { x = 5 }\nholds = "g > x"', top).statement.with_open_derivatives()
    slope = next(d.expression for d in statement.definitions if d.name == "g")
    function = next(node for node in walk(slope) if isinstance(node, Lambda))
    assert exact_value(function.body, {function.parameter: [[4]]}) == [[16]]


def test_a_witness_fixes_its_variables_wherever_it_is_pasted(body):
    statement = body("""
        for = { x = "(0, 1)", y = "positive" }
        let = { double = "2*x", x = "1/3" }
        holds = "double < y"
    """).statement
    assert_well_formed(statement)
    assert [variable.name for variable in statement.variables] == ["y"]
    assert (exact_values(statement.definitions)["double"][0][0] * 3, statement.assumptions) == (
        2,
        (),
    )


@pytest.mark.parametrize(
    ("let", "variables"),
    [
        ('n = 2, K = "[[0, 1], [1, 0]]", S = "[1]"', []),
        ('K = "[[0, 1], [1, 0]]"', [Variable("S", Sized("states", 2))]),
        ("n = 3", [Variable("K", Sized("irreducible", 3)), Variable("S", Sized("states", 3))]),
    ],
)
def test_sizes_follow_the_fixed_variables(body, let, variables):
    statement = body(f"{THRESHOLD}let = {{ {let} }}").statement
    assert_well_formed(statement)
    assert list(statement.variables) == variables


def test_a_size_may_be_a_variable_or_a_whole_number_let(body):
    statement = body(
        """
        for = { n = "1..2", A = "matrix(n)", B = "matrix(k)", C = "matrix(m)" }
        let = { m = "k + 1" }
        holds = "det(A) < det(B) + det(C)"
        """,
        "[let]\nk = 3",
    ).statement
    sized = [Sized("matrix", size) for size in ("n", 3, 4)]
    assert [variable.domain for variable in statement.variables] == [Integers(1, 2), *sized]


@pytest.mark.parametrize(
    ("domain", "inside", "outside"),
    [
        ("(0, 1]", "1", "0"),
        ("[0, 1)", "0", "1"),
        ("real", "-1", "[1, 2]"),
        ("2..4", "2^2", "5/2"),
        ("function", "a -> a^2", "3"),
        ("matrix(2)", "[[0, 0], [0, 0]]", "[[0, -1], [0, 0]]"),
        ("matrix(1)", "[[1]]", "identity(2)"),
        ("positive_matrix(1)", "[[1]]", "[[0]]"),
        ("irreducible(2)", "[[0, 1], [1, 0]]", "[[1, 1], [0, 1]]"),
        ("primitive(2)", "[[1, 1], [1, 0]]", "[[0, 1], [1, 0]]"),
        ("leslie(2)", "[[1, 0], [1, 0]]", "[[0, 1], [0.5, 0.5]]"),
        ("survival(2)", "[[0.9, 0.9], [0, 0]]", "[[0.5, 0], [0.5, 0]]"),
        ("vector(2)", "[0, 1]", "[0, 0]"),
        ("states(2)", "[2]", "[1, 2]"),
        ("states(3)", "[1, 3]", "[4]"),
    ],
)
def test_a_value_outside_its_domain_is_no_witness(body, refusal, domain, inside, outside):
    claim = f'for = {{ x = "{domain}" }}\nholds = "1 < 2"\n'
    assert body(f'{claim}let = {{ x = "{inside}" }}').statement.variables == ()
    assert len(body(f'{claim}examples = [{{ x = "{inside}" }}]').examples) == 1
    for given in (f'let = {{ x = "{outside}" }}', f'examples = [{{ x = "{outside}" }}]'):
        assert "outside its domain" in str(refusal(body, claim + given))


def test_a_computed_value_is_kept_in_its_domain_by_an_assumption(body):
    read = body('for = { x = "positive" }\nlet = { x = "log(1/2)" }\nholds = "x^3 > 0"')
    (assumption,) = read.statement.assumptions
    assert (assumption.operands, assumption.relations) == ((Name("x"), Numeral.of(0)), (">",))


def test_a_variable_cannot_be_fixed_by_itself(body, refusal):
    claim = 'for = { x = "real" }\nlet = { y = "x + 1", x = "y" }\nholds = "x > 0"'
    assert "through itself" in str(refusal(body, claim))


def test_examples_are_closed_complete_and_in_order(body):
    top = '[let]\ns = "1/2"\nswap = "[[0, 2], [s, 0]]"'
    (example,) = body(THRESHOLD + 'examples = [{ S = [2], K = "swap" }]', top).examples
    assert [definition.name for definition in example] == ["n", "K", "S"]
    values = [exact_value(definition.expression, {}) for definition in example]
    assert values == [[[2]], [[0, 2], [0.5, 0]], [[2]]]


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("K = [[0, 1], [1, 0]]", "no value for S"),
        ("k = [[0, 1], [1, 0]], S = [1]", 'Did you mean "K"'),
        ("n = 3, K = [[0, 1], [1, 0]], S = [1]", "size must be 3"),
        ("K = [[1]], S = [1]", "from 2 to 6"),
    ],
)
def test_a_faulty_example_is_refused(body, refusal, example, words):
    assert words in str(refusal(body, f"{THRESHOLD}examples = [{{ {example} }}]"))


def test_a_doubling_chain_is_not_written_out(body, refusal):
    top = "[let]\na0 = 2\n" + "".join(f'a{k + 1} = "a{k}*a{k}"\n' for k in range(60))
    claim = 'for = { x = "real" }\nholds = "x > 0"\nexamples = [{ x = "a60" }]'
    assert "limit" in str(refusal(body, claim, top))

"""Any bytes give a result or an InputError. LOTKACHECK_FUZZ_CASES asks for a longer run."""

import io
import os

import openpyxl
import pytest
from hypothesis import HealthCheck, assume, given, seed, settings
from hypothesis import strategies as st
from lotkacheck.numeric.real import rational
from lotkacheck.symbolic.tree import MatrixTable
from lotkacheck.theorems.faults import InputError
from lotkacheck.theorems.reading import read_claims, read_table

CASES = int(os.environ.get("LOTKACHECK_FUZZ_CASES", "200"))

TABLES = [
    "Table 1\n\n,a,b\na,0,1.5\nb,0.25,\nSource: 1999\n",
    "0;1,5\n0,25;0\n",
    " [,1]\n[1,] 0\n[2,] 1\n [,2]\n[1,] 2\n[2,] 0\n",
    "Columns 1 through 2\n0 1\n1 0\nColumn 3\n1\n2\n",
    "A = [0 1.5; 0.25 0];",
    "matrix(c(0, 1, 2, 3), nrow = 2, byrow = TRUE)",
    "A = \\begin{array}{cc}0 & \\frac12 \\\\ 1 & 0\\end{array}",
    "age,state,population,deaths,births,moves_to_b\n0-9,a,5,1,1,1\n10+,a,5,1,0,1\n"
    "0-9,b,5,1,1,0\n10+,b,5,1,0,0\n",
    "Title\n\nYear Age mx ASFR\n2000 0 0.1 0\n2000 1-4 0.1 0.2\n2000 5+ 0.2 0\n",
]
CLAIMS = [
    'format = 1\n[let]\nA = { matrix = "A.csv" }\nx = 0.50\n[[claim]]\nid = "a"\n'
    'value = "x*A"\nprinted = [[0, "1"], [0.25, 0]]\nrounded = ["x"]\nexpect = "confirmed"\n',
    '[let]\nx = 2\n[[claim]]\nid = "a"\nfor = { n = "2..3", K = "leslie(n)", x = "(0, 1)" }\n'
    "assume = ['$x$ > 0']\nholds = '''det(K) < y'''\n"
    "examples = [{ K = [[0, 1], [1, 0]], x = 0.5 }]\n"
    '[claim.let]\ny = "2*x"\n',
    '[[claim]]\nid = "a"\nfor = { n = "2..3", S = "states(n)", K = "matrix(n)" }\n'
    'let = { K = [[0, 1], [1, 0]], S = [1] }\nholds = "det(K) < n"\n',
]
PIECES = [
    *"\n\t ,;.-+=#%\"'\\[]{}()&$019e/nxKS\0λ−²“",
    *["NA", "1e400", "[1]", "age", "year", "\\\\", "true", "[[claim]]", "[let]", '"""', "\n\n"],
]
OPTIONS = [
    *[{}] * 4,
    {"range": "A1:B3"},
    {"decimal": ","},
    {"separator": "space"},
    {"shape": "vector", "blank": "0"},
    {"column": "mx", "ages": "0-4"},
    {"encoding": "utf-16"},
    {"fertility": "fuzzed", "daughters": "0.5"},
]


@st.composite
def edited(draw, samples):
    data = draw(st.sampled_from(samples))
    data = data if isinstance(data, bytes) else data.encode()
    pieces = st.sampled_from([b"", *(piece.encode() for piece in PIECES)]) | st.binary(max_size=2)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(pieces) + data[start + draw(st.sampled_from([0, 0, 1, 3, 9])) :]
    return data


def workbook():
    book = openpyxl.Workbook()
    book.active.append([0, 1.5])
    book.active.append([0.25, "=1"])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def fuzzed(test):
    quiet = list(HealthCheck)
    options = settings(
        max_examples=CASES, database=None, deadline=None, suppress_health_check=quiet
    )
    return seed(6)(options(test))


def soup():
    return st.lists(st.sampled_from(PIECES), max_size=30).map(lambda parts: "".join(parts).encode())


def assert_explained(error):
    assert error.faults
    assert all(fault.file and fault.cause for fault in error.faults)
    assert str(error).replace("\n", "").isprintable()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fuzz")
    (folder / "A.csv").write_text("0,2\n0.5,0\n")
    return folder


@fuzzed
@given(
    st.one_of(edited(TABLES), edited(TABLES), edited([workbook()]), soup(), st.binary(max_size=60)),
    st.sampled_from(OPTIONS),
)
def test_any_bytes_are_a_table_or_are_explained(folder, data, options):
    (folder / "fuzzed").write_bytes(data)
    try:
        table, _ = read_table(folder / "fuzzed", options)
    except InputError as error:
        assert_explained(error)
        return
    if isinstance(table, MatrixTable):
        assert {len(row) for row in table.rows} == {len(table.rows[0])} != {0}
        assert all(cell.unit >= 0 for row in table.rows for cell in row)
    else:
        assert table.build([rational(cell.value) for cell in table.cells]).groups


@fuzzed
@given(st.one_of(edited(CLAIMS), edited(CLAIMS), soup(), st.binary(max_size=60)))
def test_any_bytes_are_claims_or_are_explained(folder, data):
    (folder / "fuzzed.toml").write_bytes(data)
    try:
        assert read_claims(folder / "fuzzed.toml").claims
    except InputError as error:
        assert_explained(error)


@st.composite
def matrices(draw):
    order = draw(st.integers(2, 4))
    entry = st.sampled_from(["0", "0", "0", "1", "2", "3", "0.5", "0.25", "12.75"])
    return draw(
        st.lists(st.lists(entry, min_size=order, max_size=order), min_size=order, max_size=order)
    )


@fuzzed
@given(matrices(), st.sampled_from(",;\t"), st.lists(st.booleans(), min_size=6, max_size=6))
def test_a_saved_matrix_is_read_rightly_or_refused(folder, matrix, separator, habits):
    blank_zeros, header, row_names, numbered, title, trailing = habits
    names = [
        str(k + 1) if numbered and row_names and header else f"s{k}" for k in range(len(matrix))
    ]
    rows = [["" if blank_zeros and cell == "0" else cell for cell in row] for row in matrix]
    # Under a blank corner, whole numbers that head both rows and columns are taken for labels.
    assume(rows[0][0] or not all(rows[0][1:]) or rows[0] != [row[0] for row in rows])
    if row_names:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if header:
        rows.insert(0, [""] * row_names + names)
    lines = [separator.join(row) + separator * trailing for row in rows]
    (folder / "saved").write_text("Table 1. Seals\n\n" * title + "\n".join(lines))
    try:
        table, _ = read_table(folder / "saved", {}, "matrix")
    except InputError:
        # Blank margins can leave the extent in doubt; written zeros never do.
        assert blank_zeros
        return
    assert [[cell.text for cell in row] for row in table.rows] == matrix

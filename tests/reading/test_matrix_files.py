import pytest
from lotkacheck.theorems.reading import limits

A = [["0", "1.25", "3.5"], ["0.40", "0", "0"], ["0", "0.6", "0.85"]]
NAMES = ("calf", "young", "adult")
CSV = "0,1.25,3.5\n0.40,0,0\n0,0.6,0.85\n"
LABELLED = ",calf,young,adult\ncalf,0,1.25,3.5\nyoung,0.40,0,0\nadult,0,0.6,0.85\n"
ROWS = "0 & 1.25 & 3.5 \\\\\n0.40 & 0 & 0 \\\\ % juveniles\n0 & 0.6 & 0.85"

SAVED = {
    "csv": CSV,
    "tsv": CSV.replace(",", "\t"),
    "spaces": CSV.replace(",", "  "),
    "comma and space": CSV.replace(",", ", "),
    "semicolons": CSV.replace(",", ";").replace(".", ","),
    "spaces and decimal commas": CSV.replace(",", " ").replace(".", ","),
    "quoted decimal commas": '0,"1,25","3,5"\n"0,40",0,0\n0,"0,6","0,85"\n',
    "excel's hint": "sep=;\n" + CSV.replace(",", ";"),
    "trailing separators": CSV.replace("\n", ",\n"),
    "old mac": CSV.replace("\n", "\r"),
    "utf-16": LABELLED.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-le"),
    "utf-32": CSV.encode("utf-32"),
    "utf-8 with a mark": CSV.encode("utf-8-sig"),
    "title and notes": f"Table 2, 1999\n\n{LABELLED}\nSource: census, 2001\n",
    "padded title": f"Seals,1993,,\n,,,\n{LABELLED},,,\nunpublished,,,\n",
    "aligned with a title": "Seals counted in 1993\n" + CSV.replace(",", " ") + "Source: Orr 1999",
    "comments": f"# 1, 2, 3\n{CSV}",
    "blank zeros": ",1.25,3.5\n0.40,,\n,0.6,0.85\n",
    "blank zeros and tabs": "Table 2\n\t1.25\t3.5\n0.40\t\t\n\t0.6\t0.85\n",
    "column names only": f"a,b,c\n{CSV}",
    "a column of remarks": CSV.replace("\n", ",checked\n"),
    "pandas": ",0,1,2\n0,0,1.25,3.5\n1,0.40,0,0\n2,0,0.6,0.85\n",
    "pandas without an index": f"0,1,2\n{CSV}",
    "ages as names": "age,0,5,10\n0,0,1.25,3.5\n5,0.40,0,0\n10,0,0.6,0.85\n",
    "age groups": "age,0,1-4,5+\n0,0,1.25,3.5\n1-4,0.40,0,0\n5+,0,0.6,0.85\n",
    "write.csv": '"","V1","V2","V3"\n"1",0,1.25,3.5\n"2",0.40,0,0\n"3",0,0.6,0.85\n',
    "write.table": '"V1" "V2" "V3"\n"1" 0 1.25 3.5\n"2" 0.40 0 0\n"3" 0 0.6 0.85\n',
    "labels with spaces": "new calf 0 1.25 3.5\nyoung 0.40 0 0\nold adult cow 0 0.6 0.85\n",
    "markdown": "| | a | b | c |\n|--|---|---|---|\n|a|0|1.25|3.5|\n|b|0.40|0|0|\n|c|0|0.6|0.85|",
    "r": "> A\n     [,1] [,2] [,3]\n[1,] 0 1.25 3.5\n[2,] 0.40 0 0\n[3,] 0 0.6 0.85\n>",
    "r wrapped": " [,1] [,2]\n[1,] 0 1.25\n[2,] 0.40 0\n[3,] 0 0.6\n"
    " [,3]\n[1,] 3.5\n[2,] 0\n[3,] 0.85",
    "r wrapped with names": "  a b\na 0 1.25\nb 0.40 0\nc 0 0.6\n  c\na 3.5\nb 0\nc 0.85\n",
    "r without a header": "[1,] 0 1.25 3.5\n[2,] 0.40 0 0\n[3,] 0 0.6 0.85\n",
    "r sparse": '3 x 3 sparse Matrix of class "dgCMatrix"\n\n[1,] . 1.25 3.5\n[2,] 0.40 . .\n[3,] . 0.6 0.85',  # noqa: E501
    "r by rows": "A <- matrix(c(0, 1.25, 3.5,\n 0.40, 0, 0,\n 0, 0.6, 0.85), "
    "nrow = 3, byrow = TRUE)",
    "r by columns": "matrix(c(0, 0.40, 0, 1.25, 0, 0.6, 3.5, 0, 0.85), 3, 3)",
    "matlab": "A = [0 1.25 3.5; 0.40, 0, 0 % young\n 0 0.6 ...\n 0.85];",
    "matlab wrapped": "A =\n\n Columns 1 through 2\n\n0 1.25\n0.40 0\n0 0.6\n\n Column 3\n\n3.5\n0\n0.85",  # noqa: E501
    "compadre": '"[0 1.25 3.5 0.40 0 0 0 0.6 0.85]"',
    "json": "[\n [0, 1.25, 3.5],\n [0.40, 0,\n 0],\n [0, 0.6, 0.85]\n]",
    "numpy": "np.array([[0. 1.25 3.5]\n [0.40 0. 0.]\n [0. 0.6 0.85]])",
    "bmatrix": f"\\[ \\mathbf{{A}}_1 = \\begin{{bmatrix}}{ROWS}\\end{{bmatrix}}. \\]",
    "array": f"A = \\left(\\begin{{array}}{{c|cc}}{ROWS}\\\\[2pt]\\end{{array}}\\right)",
    "tabular": "\\caption{In 1999}\\begin{tabular}{@{}lrrr}\\toprule & a & b & c\\\\\\midrule\n"
    "a & & $1.25$ & \\textbf{3.5}\\\\ b & 0.40 & & \\\\ c & & 0.6 & 0.85\\\\\\hline\\end{tabular}",
}


@pytest.mark.parametrize("name", SAVED)
def test_every_way_of_saving_gives_the_same_digits(digits, name):
    assert digits(SAVED[name]) == A


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (NAMES, "ascii"),
        (("Kälber", "bébé", "Kühe"), "cp1252"),
        (("幼体", "若い成体", "成体"), "cp932"),
        (("幼体", "若い成体", "成体"), "euc-jp"),
    ],
)
def test_labels_survive_their_code_page(table, names, encoding):
    text = LABELLED
    for old, new in zip(NAMES, names, strict=True):
        text = text.replace(old, new)
    assert table(text.encode(encoding)).labels == names


def test_an_encoding_can_be_named(table):
    text = "он,0,2\nона,0.5,0\n"
    assert table(text.encode("cp1251"), encoding="cp1251").labels == ("он", "она")


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (",2,\n0.5,,\n,0.5,\n", {}, "0 2 0; 0.5 0 0; 0 0.5 0"),
        (",2,3\n,,\n,,\n", {"range": "A1:C3"}, "0 2 3; 0 0 0; 0 0 0"),
        (",a,b,c\na,,2,\nb,,,\nc,,,\n", {}, "0 2 0; 0 0 0; 0 0 0"),
        (",a,b,c\na,,,\nb,0.5,,\nc,,0.6,\n", {}, "0 0 0; 0.5 0 0; 0 0.6 0"),
        ("0,8\n1,0\n", {}, "0 8; 1 0"),
        (",1,2\n1,,\n2,,\n".replace("1,,", "1,,4"), {}, "0 4; 0 0"),
        ("0,5\n0,25\n0,1\n", {"decimal": ","}, "0.5; 0.25; 0.1"),
        ("1,234;0\n0;2\n", {"decimal": ","}, "1.234 0; 0 2"),
        ("1,234;0\n0;2\n", {"decimal": "."}, "1234 0; 0 2"),
        ('"1,234",0\n0.5,2\n', {}, "1234 0; 0.5 2"),
        ("–,2\n0.5,–\n", {"blank": "0"}, "0 2; 0.5 0"),
        ("1/3,57%\n−0.1,1e-3\n", {}, "1/3 57%; -0.1 1e-3"),
        ("x\n1\n2\n3\n", {}, "1; 2; 3"),
        ("1,2,3\n", {}, "1; 2; 3"),
        ('"","x"\n"1",5\n"2",7\n', {}, "5; 7"),
        ("[1] 5 6\n[3] 7\n", {}, "5; 6; 7"),
        ("[1 2 3 4]", {"shape": "vector"}, "1; 2; 3; 4"),
        ("[1, 2, 3, 4]", {}, "1; 2; 3; 4"),
        ("n0 <- c(1, 2)", {}, "1; 2"),
        ("stage,n,m\na,1,7\nb,2,8\nc,3,9\n", {"column": "m"}, "7; 8; 9"),
        (f"{CSV}\n1,2\n3,4\n", {"range": "a5:b6"}, "1 2; 3 4"),
        (
            "\\begin{matrix}\\frac12&-\\dfrac{3}{4}\\\\2\\times10^{-3}&0{,}5\\end{matrix}",
            {},
            "1/2 -3/4; 2e-3 0.5",
        ),
    ],
)
def test_zero_rows_vectors_and_options(digits, content, options, expected):
    assert digits(content, **options) == [row.split() for row in expected.split(";")]


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("0,NA\n0.5,0.8\n", 1, '"NA" marks a missing value'),
        ("NA,NA\n0.5,0.8\n", 1, "missing value"),
        ("NA,1\nNA,0.8\n", 1, "missing value"),
        ("0,1\n#N/A,0.8\n", 2, "missing value"),
        ("[0 1 NaN 2]", 1, "missing value"),
        ("0,-\n0.5,0.8\n", 1, "blank = 0"),
        ("0,1.5*\n0.5,0.8\n", 1, "not a number"),
        ("0,1.5\nO.5,0.8\n", 2, "not a number"),
        ("0,1,2\n0.5,0\n0,0.5,0\n", 2, "2 cells"),
        ("a 0 1 2\nb 0.5 0 0\nc 0 0.5\n", 3, "3 cells"),
        ("0,1,2.5\n0.5,0,0\n", 1, "not square"),
        (LABELLED + "Total,0.4,1.85,4.35\n", 5, "total"),
        (LABELLED.replace(",calf,young", ",young,calf"), 1, "another order"),
        ("b,a,\n2,0,a\n0,0.5,b\n", 1, "another order"),
        (f"{LABELLED}\n{LABELLED}", 6, "range"),
        ("1,234;0\n0;2\n", 1, "decimal ="),
        ("1.234;0\n0;2\n", 1, "decimal ="),
        ("0,5;0.25\n0,1;2\n", 1, "one decimal mark"),
        ("0,5\n0,25\n0,1\n", 1, "separator ="),
        (",2.5\n,\n", 1, "range ="),
        ('0,"1\n0.5,0\n', 1, "quote"),
        ("[0 1; 2 3]'", 1, "more follows"),
        ("[0 1; 2 3]\n/ 10", 2, "more follows"),
        ("[0 1; 2 3", 1, "never closed"),
        ("[0,,1; 2,3]", 1, "out of place"),
        ("A =\n 1.0e+03 *\n0 1.2\n0.0005 0\n", 2, "mat2str"),
        ("matrix(c(1, 2, 3), nrow = 2)", 1, "do not fill"),
        (" [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n [,3]\n[1,] 3\n", 4, "block"),
        (f"A = \\frac12\\begin{{pmatrix}}{ROWS}\\end{{pmatrix}}", 1, "factor"),
        (f"\\begin{{pmatrix}}{ROWS}\\end{{pmatrix}}^T", 1, "transpose"),
        ("\\begin{pmatrix}0 & 1\\\\\n s_1 & 0\\end{pmatrix}", 2, "s_1"),
        ("", 0, "empty"),
        ("a,b\nc,d\n", 2, "no numbers"),
        (b"%PDF-1.7\n1 0 obj", 0, "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 0, "old Excel"),
        ("0,1e9999\n1,0\n", 1, "limit"),
    ],
)
def test_doubt_is_a_message_with_line_and_cause(table, refusal, content, line, words):
    fault = refusal(table, content, "matrix").faults[0]
    assert words in str(fault)
    assert fault.line == line


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"shet": "1"}, 'Did you mean "sheet"'),
        ({"sheet": "1"}, "not an .xlsx"),
        ({"range": "1:3"}, "not a range"),
        ({"range": "F9:G10"}, "is empty"),
        ({"range": "A1:ZZZ9999999"}, "limit"),
        ({"decimal": ";"}, "cannot be"),
        ({"encoding": "rot13"}, "unknown encoding"),
        ({"encoding": "unicode_escape"}, "unknown encoding"),
        ({"shape": "vector"}, "not a vector"),
        ({"column": "lx"}, "no column"),
        ({"year": "2000"}, "column ="),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused(table, refusal, options, words):
    assert words in str(refusal(table, CSV, "matrix", **options))


def test_every_bad_cell_is_listed_and_pointed_at(table, refusal):
    faults = refusal(table, "0,NA\n0.5,0.8x\n").faults
    assert [fault.excerpt[fault.column :] for fault in faults] == ["NA", "0.8x"]


def test_the_order_is_limited(table, refusal):
    assert len(table("1\n" * 2000).rows) == 2000
    assert "limit of 2000" in str(refusal(table, "1\n" * 2001))


@pytest.mark.parametrize("limit", ["TABLE_ROWS", "TABLE_CELLS", "DIFFERENT_NUMBERS"])
@pytest.mark.parametrize("name", ["csv", "r", "json", "bmatrix"])
def test_the_size_of_a_table_is_limited(table, refusal, monkeypatch, limit, name):
    monkeypatch.setattr(limits, limit, 1)
    assert "past the limit" in str(refusal(table, SAVED[name]))

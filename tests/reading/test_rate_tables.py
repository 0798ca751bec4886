import pickle
from fractions import Fraction

import pytest
from flint import arb, fmpq
from lotkacheck.numeric.real import Real, ball, rational
from lotkacheck.symbolic.tree import MatrixTable, RateTable

ONE = "age,mortality,fertility,population\n0-14,0.004,0,1500\n15-49,0.002,0.03,2000\n50+,0.05,0,0\n"
TWO = """age,state,mortality,to_town,to_farm,births_to_town,births_to_farm,immigration
0,town,0.01,0,0.02,0.03,0.004,7
0,farm,0.02,0.05,0,0.001,0.06,0
40,town,0.1,0,0,0,0,0
40,farm,0.2,0,0,0,0,0
"""
COUNTS = """age,state,population,births,deaths,moves_to_a,moves_to_b
0,a,200,10,2,0,4
30,a,100,0,5,0,1
0,b,300,6,9,3,
30,b,50,0,5,0,
"""
LIFE = """Atlantis, Life tables (period 5x1), Females\tLast modified: 01 Jan 2020;  Protocol: v6

  Year      Age       mx       qx    ax      lx      Lx
  1999        0  0.02000  0.01980  0.10  100000   98218
  1999      1-4  0.00100  0.00400  1.50   98020  391100
  1999     5-14  0.00050  0.00500  5.00   97628  973839
  1999      15+        .        .     .       .       .
  2000        0  0.01000  0.00990  0.10  100000   99109
  2000      1-4  0.00080  0.00320  1.50   99010  395248
  2000     5-14  0.00040  0.00400  5.00   98693  984956
  2000      15+  0.02000  1.00000 50.00   98298 4914900
"""
BIRTHS = """Atlantis, Period fertility rates by calendar year and age
Last modified: 01/01/2020
Year    Age      ASFR
1999    12-   0.00100
1999    13    0.10000
2000    12-   0.00200
2000    13    0.20000
2000    14    0.30000
2000    15+   0.40000
"""


def model_of(table):
    return table.build([rational(cell.value) for cell in table.cells])


def described(table):
    return [
        [str(group.start)]
        + [
            [Fraction(str(x)) for x in part.entries]
            for part in (group.transitions, group.fertility, group.population, group.immigration)
        ]
        for group in model_of(table).groups
    ]


def fractions(text):
    return [Fraction(word) for word in text.split()]


def test_entry_i_j_is_the_flow_from_j_to_i(table):
    rates = table(TWO)
    start, transitions, fertility, _, immigration = described(rates)[0]
    assert (start, model_of(rates).states) == ("0", ("town", "farm"))
    assert transitions == fractions("-0.03 0.05 0.02 -0.07")
    assert fertility == fractions("0.03 0.001 0.004 0.06")
    assert immigration == [7, 0]


def test_counts_are_divided_by_the_population(table):
    _, transitions, fertility, population, _ = described(table(COUNTS))[0]
    assert transitions == fractions("-6/200 3/300 4/200 -12/300")
    assert fertility == fractions("10/200 0 0 6/300")
    assert population == [200, 300]


def test_a_table_pickles_and_builds_from_lazy_numbers(table):
    rates = pickle.loads(pickle.dumps(table(COUNTS)))
    lazy = [
        Real(lambda x=cell.value: arb(rational(x), 0.01)) if cell.value else fmpq(0)
        for cell in rates.cells
    ]
    entry = ball(rates.build(lazy).groups[0].fertility[0, 0])
    assert entry.contains(arb(fmpq(10, 200)))
    assert 0 < entry.rad() < 0.001


def lines_changed(change):
    return "\n".join(change(n, line) for n, line in enumerate(ONE.splitlines()))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (ONE.replace(",", ";").replace(".", ",").replace("1500", "1.500").encode("utf-16"), {}),
        (ONE.replace(",", "   "), {}),
        (f"Rates by age\n\n{ONE}\nSource: census,1999\n", {}),
        (ONE.upper().replace("-", "–").replace("50+", "50 and over"), {}),
        (ONE.replace("0-14", "0-15").replace("15-49", "15-50"), {}),
        (ONE.replace("0-14", "0").replace("15-49", "15").replace("50+", "50"), {}),
        (lines_changed(lambda n, line: f'"{n or ""}",{line}'), {}),
        (lines_changed(lambda n, line: f"{line},{'seen' if n else 'remark'}"), {}),
        (lines_changed(lambda n, line: f"{line},{n or 'lx'}"), {"ignore": "lx"}),
        (lines_changed(lambda n, line: f"{2000 if n else 'year'},{line}"), {}),
        (ONE.replace(",0,", ",,"), {"blank": "0"}),
        (ONE.replace("0.03", "0.06"), {"daughters": "1/2"}),
    ],
)
def test_saved_forms_give_the_same_model(table, content, options):
    assert described(table(content, **options)) == described(table(ONE))


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        (ONE.replace("mortality", "mortalty"), 1, 'Did you mean "mortality"'),
        (ONE.replace("population", "lx"), 1, "ignore ="),
        (ONE.replace("population", "fertility"), 1, "two columns"),
        (ONE.replace("population", "deaths"), 1, "the same rate"),
        (ONE.replace("age", "x"), 1, "no column named age"),
        ("age,mortality\n0,0.1\n", 1, "no column fertility"),
        ("age,deaths,fertility\n0,1,0\n", 1, "no population"),
        ("age,mortality,fertility\n", 1, "no rows"),
        (ONE.replace("0.002", "NA"), 3, "missing value"),
        (ONE.replace("0.002", ""), 3, "blank"),
        (ONE.replace("0.002", "-0.002"), 3, "negative"),
        (ONE.replace(",2000", ""), 3, "3 cells"),
        (ONE.replace("15-49", "20-49"), 3, "followed by"),
        (ONE.replace("15-49", "15+"), 4, "followed by"),
        (ONE.replace("0-14", "1-14"), 2, "age 0"),
        (ONE.replace("0-14", "Oct-14"), 2, "spreadsheet"),
        (ONE.replace("0.05,0,", "0.05,0.1,"), 4, "no fertility"),
        (ONE + "50+,0.05,0,0\n", 5, "twice"),
        (ONE + "Total,0.05,0,3500\n", 5, "not an age group"),
        (TWO.replace("to_farm,b", "to_city,b"), 1, "names no state"),
        (TWO.replace("0.01,0,", "0.01,0.5,"), 2, "own state"),
        (TWO.replace("40,farm,0.2,0,0,0,0,0\n", ""), 4, '"farm" has no row for age 40'),
        (TWO.replace("40,farm", "40,"), 5, "state is blank"),
        (COUNTS.replace("30,b,50", "30,b,0"), 5, "population is 0"),
    ],
)
def test_a_faulty_table_is_refused_at_its_line(table, refusal, content, line, words):
    fault = refusal(table, content, "rates").faults[0]
    assert words in str(fault)
    assert fault.line == line


def test_the_content_tells_the_kind(table):
    assert isinstance(table(ONE), RateTable)
    assert isinstance(table(ONE, column="population"), MatrixTable)
    assert isinstance(table("age,0,5\n0,0,2\n5,0.5,0\n"), MatrixTable)


def test_a_life_table_and_a_schedule_make_a_model(table, save):
    save(BIRTHS, "asfrRR.txt")
    groups = described(table(LIFE, fertility="asfrRR.txt", year="2000", daughters="0.5"))
    assert [group[0] for group in groups] == ["0", "1", "5", "12", "13", "14", "15", "16"]
    assert [-group[1][0] for group in groups] == fractions(
        "0.01 0.0008" + " 0.0004" * 4 + " 0.02" * 2
    )
    assert [group[2][0] for group in groups] == fractions("0 0 0 0.001 0.1 0.15 0.2 0")


@pytest.mark.parametrize(
    ("ages", "end"), [("20-24 25-29", "30"), ("20-25 25-30", "30"), ("20 25", "30")]
)
def test_childbearing_ends_with_the_last_group(table, save, ages, end):
    save("age,fertility\n" + "".join(f"{age},0.1\n" for age in ages.split()), "f.csv")
    assert described(table(LIFE, fertility="f.csv", year="2000", daughters="1"))[-1][0] == end


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"year": "2000"}, "daughters ="),
        ({"year": "2000", "daughters": "48.86"}, "not a share"),
        ({"daughters": "0.5"}, "more than one year: 1999, 2000"),
        ({"year": "2001", "daughters": "0.5"}, 'no year "2001"'),
        ({"year": "1999", "daughters": "0.5"}, "missing value"),
        ({"year": "2000", "daughters": "0.5", "country": "ATL"}, "no column is named code"),
    ],
)
def test_nothing_about_a_life_table_is_guessed(table, save, refusal, options, words):
    save(BIRTHS, "asfrRR.txt")
    assert words in str(refusal(table, LIFE, fertility="asfrRR.txt", **options))


def test_a_life_table_alone_says_what_it_lacks(table, refusal):
    assert "fertility =" in str(refusal(table, LIFE))
    assert "column =" in str(refusal(table, LIFE, "matrix"))


def test_a_column_of_one_year_is_a_vector(table, digits):
    assert digits(LIFE, year="2000", column="lx") == [["100000"], ["99010"], ["98693"], ["98298"]]
    assert digits(LIFE, year="1999", column="Lx", ages="1-14") == [["391100"], ["973839"]]
    assert digits(BIRTHS, year="2000", column="Age") == [["12"], ["13"], ["14"], ["15"]]
    assert table(BIRTHS, year="1999", column="asfr").labels == ("12-", "13")


def test_a_file_of_many_countries_needs_one_named(digits, refusal):
    text = "Code Year Age ASFR\nATL 2000 20 0.1\nATL 2000 21 0.2\nLEM 2000 20 0.3\n"
    assert "country =" in str(refusal(digits, text, column="ASFR"))
    assert digits(text, column="ASFR", country="ATL") == [["0.1"], ["0.2"]]


def test_the_size_of_a_model_is_limited(table, refusal):
    rows = "".join(f"0,s{state},0.1,0\n" for state in range(101))
    assert "100 states" in str(refusal(table, f"age,state,mortality,fertility\n{rows}"))

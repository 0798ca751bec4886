import pytest
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.parsing import parse


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(" * 5000 + "1" + ")" * 5000, "nested too deeply"),
        ("type_reproduction([[1, 2], [3, 4]], [3])", "no state 3"),
        ("without([[1, 2], [3, 4]], [0])", "no state 0"),
        ("projector(3, [1.5])", "no state 1.5"),
    ],
    ids=["brackets", "past the end", "counted from 0", "fraction"],
)
def test_what_is_certainly_unusable_is_refused_before_any_check(text, cause):
    with pytest.raises(FormulaError, match=cause):
        parse(text, {})

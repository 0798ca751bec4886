import math
import random
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from lotkacheck.theorems.analysis import analyze
from lotkacheck.theorems.faults import InputError

U = np.array([[0.1, 0, 0], [0.5, 0.25, 0], [0, 0.5, 0.75]])
F = np.array([[0, 0.5, 0.5], [0, 0, 0], [0, 0, 0]])


def values(analysis):
    return {quantity.key: quantity.value for quantity in analysis.quantities}


def reasons(analysis):
    return {quantity.key: quantity.reason for quantity in analysis.quantities}


def test_quantities_match_numpy(saved):
    analysis = analyze(saved(U + F), fertility=saved(F, "f.csv"), step=Fraction(5))
    roots, vectors = np.linalg.eig(U + F)
    k = np.argmax(abs(roots))
    growth, w, v = roots[k].real, vectors[:, k].real, np.linalg.inv(vectors)[k].real
    visits = np.linalg.inv(np.eye(3) - U)
    reproduction = (F @ visits)[0, 0]
    expected = {
        "spectral_radius": growth,
        "intrinsic_rate": math.log(growth) / 5,
        "annual_growth": growth**0.2,
        "doubling_time": 5 / abs(math.log2(growth)),
        "damping_ratio": growth / sorted(abs(roots))[1],
        "net_reproduction": reproduction,
        "generation_time_years": 5 * math.log(reproduction, growth),
        "mean_age_of_mothers": growth / (v @ F @ w),
        "life_expectancy_years": 5 * visits.sum(axis=0),
        "stable_distribution": w / w.sum(),
        "reproductive_value": v / v[0],
        "sensitivity": np.outer(v, w),
        "elasticity": np.outer(v, w) * (U + F) / growth,
    }
    for key, truth in expected.items():
        assert np.array(values(analysis)[key], dtype=float) == pytest.approx(truth, rel=1e-12), key
    assert [file.name for file in analysis.files] == ["model.csv", "f.csv"]
    assert (analysis.kind, analysis.warnings, analysis.figures) == ("matrix", (), ())


def test_digits_are_as_many_as_asked(saved):
    growth = values(analyze(saved([[0, 4], [0.5, 0]]), digits=30))["spectral_radius"]
    assert growth == "1.41421356237309504880168872421"


def test_fertility_is_inferred_only_for_a_leslie_matrix(saved):
    leslie = analyze(saved([[0, 1, 2], [0.5, 0, 0], [0, 0.5, 0]]))
    assert (values(leslie)["net_reproduction"], values(leslie)["intrinsic_rate"]) == ("1", "0")
    assert "fertility part" in reasons(analyze(saved(U + F)))["net_reproduction"]


def test_both_parts_may_lie_in_one_workbook(tmp_path):
    book = openpyxl.Workbook()
    for name, matrix in (("A", [[0.5, 2], [0.25, 0.5]]), ("F", [[0, 2], [0, 0]])):
        sheet = book.create_sheet(name)
        for row in matrix:
            sheet.append(row)
    book.save(path := tmp_path / "model.xlsx")
    analysis = analyze(path, fertility=path, options={"sheet": "A", "fertility_sheet": "F"})
    assert values(analysis)["net_reproduction"] == "2"


def test_a_first_class_without_value_gives_way_to_the_next(saved):
    analysis = analyze(saved(",seed,adult\nseed,0.5,1\nadult,0,2\n"))
    assert analysis.labels == ("seed", "adult")
    assert "no reproductive value" in reasons(analysis)["reproductive_value"]
    assert values(analysis)["reproductive_value_rescaled"] == ["0", "1"]


@pytest.mark.parametrize(
    ("A", "fertility", "warning"),
    [
        ([[0, 2], [0.5, -0.01]], None, "negative entries, at (2, 2)"),
        ([[0, 2], [0.5, 0]], [[0, 3], [0, 0]], "exceeds the matrix at (1, 2)"),
        ([[0, 2], [0.5, 0]], [[-0.1, 2], [0, 0]], "fertility part has negative entries"),
        ([[0, 2], [98.5, 0]], None, "Survival is above 1 in class 1, up to 98.5"),
        ([[0.5, 2], [0.5, 1.2]], None, "above 1 in class 2, up to 1.2, even with"),
        ([[0.6, 2], [0.5, 0]], [[0, 2], [0, 0]], "above 1 in class 1, up to 1.1"),
        ([[0, 2], [0.5, 1]], None, "Life expectancy is infinite in classes 1, 2"),
        ([[0, 0, 8], [0.5, 0, 0], [0, 0.25, 0]], None, "periodic, with period 3"),
        ([[0, 2, 0], [0.5, 0, 0], [0, 0.5, 0]], None, "periodic in classes 1, 2, with period 2"),
        ([[0, 2, 0], [0.5, 0, 0], [0, 0.5, 0]], None, "2 groups, {1, 2}, {3}"),
        ([[0, 2, 0], [0.5, 0, 0], [0, 0.5, 0]], None, "Nothing leads from class 3 back to birth"),
        ([[0, 2, 1], [0.5, 0, 0], [0, 0, 0]], None, "Nobody reaches class 3 from birth"),
        ([[0, 1, 0], [0.5, 0, 0], [0, 0.5, 0.9]], None, "set by survival in class 3 alone"),
        ([[1, 0], [0, 1]], None, "2 groups of classes share the largest growth rate"),
        ([[0, 0], [0.5, 0]], None, "no loop"),
        ([[0, 0], [0.5, 0]], None, "nobody is born"),
        ([[0, 1.1, 1.1], [0.99, 0, 0], [0, 0.99, 0]], None, "both sexes"),
        ([[0, 510, 510], [0.99, 0, 0], [0, 0.99, 0]], None, "per thousand"),
    ],
)
def test_each_oddity_has_its_warning(saved, A, fertility, warning):
    analysis = analyze(saved(A), fertility=fertility and saved(fertility, "f.csv"))
    assert any(warning in text for text in analysis.warnings), analysis.warnings


def test_figures_hold_the_computed_values(saved):
    analysis = analyze(saved([[0, 0, 8], [0.5, 0, 0], [0, 0.25, 0]]), figures=True)
    spectrum, structure, elasticities = (figure.panels for figure in analysis.figures)
    assert spectrum[0].series[1].x == pytest.approx([1, -0.5, -0.5])
    assert structure[0].series[0].y == pytest.approx([8 / 13, 4 / 13, 1 / 13])
    assert structure[1].series[0].y == pytest.approx([1, 2, 8])
    assert elasticities[0].values[0] == pytest.approx([0, 0, 1 / 3])


@pytest.mark.parametrize("seed", range(35))
def test_any_square_matrix_gets_a_value_or_a_reason_for_everything(saved, seed):
    rng = random.Random(seed)
    order, entries = rng.randint(1, 4), [0, 0, 0, 0, 0.5, 1, 2, -1, "1e-40", "1e400"]
    A, part = ([rng.choices(entries, k=order) for _ in range(order)] for _ in range(2))
    analysis = analyze(saved(A), fertility=saved(part, "f.csv"), step=Fraction(1, 2), figures=True)
    assert all((q.value is None) == bool(q.reason) for q in analysis.quantities)
    assert values(analysis)["spectral_radius"] is not None


@pytest.mark.parametrize(
    ("A", "fertility", "keywords", "message"),
    [
        ([[1], [2]], None, {}, "model.csv: the matrix is 2×1"),
        ([[1, 2], [3, 4]], [[1]], {}, "f.csv: the fertility part has order 1"),
        ([[1]], None, {"step": Fraction(0)}, "the step is 0"),
        ([[1]], None, {"digits": 0}, "digits=0"),
    ],
)
def test_unusable_input_is_refused(saved, A, fertility, keywords, message):
    with pytest.raises(InputError, match=message):
        analyze(saved(A), fertility=fertility and saved(fertility, "f.csv"), **keywords)

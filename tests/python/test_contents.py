"""What is inside a certificate, as plain values."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
import truthbound as tb


@pytest.fixture
def stored(repository):
    return lambda name: tb.check(repository / f"certificates/{name}.json")


def test_decimals_round_outward(stored):
    lower, upper = stored("best/n3-lower"), stored("best/n3-upper")
    assert f"{float(lower.bound):.4f}" == "1.5078"
    assert [lower.decimal(4), upper.decimal(4), upper.decimal(0)] == [Decimal("1.5077"), Decimal("1.5078"), 2]
    assert Fraction(lower.decimal(np.int64(40))) == lower.bound
    for places, error in [(-1, ValueError), (10**6, ValueError), (2.0, TypeError), (True, TypeError)]:
        with pytest.raises(error, match="places"):
            lower.decimal(places)


def test_a_lower_bound_has_its_instances(stored):
    """Those of the proof by hand in docs/results.md."""
    instances = stored("short/any-lower-task-independent").instances
    assert [instance.weight * 81 for instance in instances] == [24, 24, 16, 16, 1]
    assert instances[-1] == (((1, 1), (1, 1)), Fraction(1, 81))
    assert stored("short/any-lower-task-independent").records()[0] == {"weight": 8 / 27, "x": 1, "y": 4 / 3}
    assert list(pl.DataFrame(stored("best/any-lower-task-independent").records()).columns) == ["weight", "x", "y", "z"]
    assert {instance.weight for instance in stored("best/any-lower-independent-thresholds").instances} == {None}
    assert not hasattr(stored("best/n3-upper"), "instances")


@pytest.mark.parametrize(
    "name", ["best/n2-upper", "best/n3-upper", "paper/table1/n3-upper", "paper/table3-k5/n2-upper"]
)
def test_the_cdf_is_the_chance_that_machine_2_gets_a_task(stored, name):
    mechanism = tb.Mechanism(stored(name))
    for x in [Fraction(1, 9), Fraction(2, 3), Fraction(9, 10), Fraction(5, 4), Fraction(7, 5), 2, 50]:
        chance = mechanism.cdf(x)
        assert mechanism.evaluate([(x, 1)]).expected_makespan == chance + (1 - chance) * x
    assert [mechanism.cdf(x) for x in [-1, 0, 1e9]] == [0, 0, 1]


def test_the_cdf_is_the_files_own():
    mechanism = tb.Mechanism(
        tb.certify({"kind": "independent", "cdf": [[0.5, 0], [1, 0.25], [1, 0.5], [3, 1]]}).certificate
    )
    assert [mechanism.cdf(x) for x in ["2/3", 1, 2.0]] == [Fraction(1, 8), Fraction(1, 2), Fraction(3, 4)]


def test_an_explanation_is_the_command_lines(cli, repository):
    path = repository / "certificates/best/n3-lower.json"
    explanation = tb.check(path).explain()
    assert explanation and explanation.render("text") == cli.text("explain", path)
    assert explanation.json() == cli.json("explain", path) and "<table>" in explanation._repr_html_()
    assert tb.explain(path, all=True).render("markdown") == cli.text("explain", path, "--all", "--format", "markdown")
    rejected = tb.explain(path.read_bytes().replace(b'"1.5077', b'"1.5078', 1))
    assert not rejected and "below the claimed bound" in repr(rejected).replace("\n", " ")


@pytest.mark.parametrize(
    "cdf",
    [
        [[1, 0.7], [Fraction(3, 2), Decimal("0.7")], ("3/2", np.int64(1))],
        np.array([[1, 0.7], [1.5, 0.7], [1.5, 1]], np.float32),
        zip(np.array([1, 1.5, 1.5]), pd.Series([0.7, 0.7, 1]), strict=True),
    ],
)
def test_a_dict_certifies_as_its_file_does(cdf):
    file = tb.certify(b"kind = 'independent'\nsymmetric = true\ncdf = [[1, 0.7], [1.5, 0.7], [1.5, 1]]")
    assert tb.certify({"kind": "independent", "symmetric": np.True_, "cdf": cdf}) == file


def test_a_dict_may_have_components():
    component = {"weight": 1, "thresholds": [1, [1, 1.25]], "counts": np.array([1, 2])}
    file = b"kind = 'mixture'\n[[component]]\nweight = 1\nthresholds = [1, [1, 1.25]]\ncounts = [1, 2]"
    assert tb.certify({"kind": "mixture", "tasks": 3, "component": [component]}) == tb.certify(file)


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"cdf": [[1, 0.5], [2, 0.4], [3, 1]]}, tb.Malformed, r"^cdf\[1\]\[1\]: "),
        ({"cdf": [[1, 0.5], [2, math.nan]]}, tb.Malformed, r"^cdf\[1\]\[1\]: "),
        ({"cdf": [[1, None]]}, TypeError, r"^cdf\[0\]\[1\] must be a number"),
        ({"cdf": pd.DataFrame({"x": [1], "F": [1]})}, TypeError, "^cdf must be"),
        ({"cdf": [[1, 1]], 'a"\n= 1': 1}, tb.Malformed, "^the mechanism: the key .* does not belong"),
        ({"cdf": [[1, 1]], 3: 1}, TypeError, "key"),
        ({"cdf": [[[[[[[[1]]]]]]]]}, ValueError, "nested"),
        ({}, tb.Malformed, "`cdf` is missing"),
    ],
)
def test_a_bad_dict_names_its_key(keys, error, words):
    with pytest.raises(error, match=words):
        tb.certify({"kind": "reciprocal", **keys})


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_records_make_a_frame(frame, stored):
    table = frame(tb.table(stored("best/n3-lower"), "examples/lu-yu.json").records())
    assert list(table["subject"])[:2] == ["R_3", "R_any"] and list(table["tasks"])[:2] == [3, math.inf]
    assert table["lower"][0] == float(stored("best/n3-lower").bound)
    audit = frame(tb.audit(["R_2 < 1.6", "R_2 > 1.4"], certificates="examples").records())
    assert list(audit["verdict"]) == ["holds", "open"] and math.isnan(audit["lower"][1])
    schedule = tb.Mechanism("examples/lu-yu.json").allocate([(4, 5), (1, 90)], seed=1)
    assert list(frame(schedule.records())["payment"]) == [float(task.payment) for task in schedule.assignments]


def test_a_schedule_keeps_its_tasks_names():
    mechanism, names = tb.Mechanism("examples/lu-yu.json"), ("compile", "render", "backup", "index", "report")
    file = "examples/times.csv"
    for times in [pd.read_csv(file), pd.read_csv(file, index_col="task"), pl.read_csv(file)]:
        schedule = pickle.loads(pickle.dumps(mechanism.allocate(times, seed=1)))
        assert schedule.names == names == tuple(record["name"] for record in schedule.records())
    assert mechanism.allocate([(1, 2)], seed=1).names is None


def test_a_schedule_shows_as_a_short_table_in_which_names_stay_text():
    times = pd.DataFrame({"task": [f"<b>${k}$" for k in range(500)], "m1": 2, "m2": 3})
    shown = tb.Mechanism("examples/lu-yu.json").allocate(times, seed=1)._repr_html_()
    assert shown.count("<tr>") == 11 and "<b>" not in shown and "$0$" not in shown and "of 500 tasks" in shown


def test_a_table_writes_the_commands_macros(cli):
    assert tb.table("examples").render("latex-macros") == cli.text("table", "examples", "--format", "latex-macros")

"""A mechanism gives the command line's schedule, however the times are held."""

from decimal import Decimal
from fractions import Fraction
from io import StringIO
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import truthbound as tb

PROOF = "examples/lu-yu.json"
MACHINES = ["machine 1", "machine 2"]
PAIRS = [(0.1, 0.3), (7.5, 6), (2, 1.1)]


def as_listed(schedule):
    return [tuple(assignment) for assignment in schedule.assignments], schedule.loads, schedule.makespan


def from_the_command_line(cli, file, seed):
    report = cli.json("allocate", PROOF, file, "--seed", seed)
    numbers = ["time", "threshold", "payment"]
    tasks = [(task["machine"], *(Fraction(task[name]) for name in numbers)) for task in report["schedule"]]
    return tasks, tuple(Fraction(machine["load"]) for machine in report["machines"]), Fraction(report["makespan"])


@pytest.mark.parametrize(
    "times",
    [
        PAIRS,
        [(Fraction(1, 10), Decimal("0.3")), ("15/2", 6), [np.int64(2), "1.1e0"]],
        np.array(PAIRS),
        np.array(PAIRS, dtype=np.float32),
        pd.DataFrame(PAIRS),
        pd.DataFrame(PAIRS, columns=["cpu", "gpu"], index=list("abc")).astype({"cpu": "float32", "gpu": "Float64"}),
        pd.DataFrame({"task": list("abc"), "machine 2": [0.3, 6, 1.1], "machine 1": [0.1, 7.5, 2]}),
        pd.DataFrame({"m1": [0.1, 7.5, 2], "m2": [0.3, 6, 1.1], "note": [None] * 3}),
        pd.DataFrame(PAIRS, pd.MultiIndex.from_product([["day"], [1, 2, 3]]), ["cpu", "gpu"]),
        pd.DataFrame(PAIRS, pd.Index([2001, 2005, 2009], name="year"), ["cpu", "gpu"]),
        pd.DataFrame(PAIRS, pd.Index([1, 2, 3], name="job")),
        pd.DataFrame(PAIRS, columns=[1, 2]),
        pd.read_csv(StringIO("a,0.1,0.3\nb,7.5,6\nc,2,1.1\n"), header=None),
        pd.read_csv(StringIO("id,1,2\na,0.1,0.3\nb,7.5,6\nc,2,1.1\n")),
        pd.read_csv(StringIO("0,1\n0.1,0.3\n7.5,6\n2,1.1\n")),
        pd.DataFrame({"T2": [0.3, 6, 1.1], "T1": [0.1, 7.5, 2]}),
    ],
)
def test_each_holder_of_times_gives_what_the_csv_file_gives(cli, times):
    Path("times.csv").write_text("0.1,0.3\n7.5,6\n2,1.1\n")
    mechanism = tb.Mechanism(tb.check(PROOF))
    for seed in [0, 1, 2**64 - 1]:
        assert as_listed(mechanism.allocate(times, seed=seed)) == from_the_command_line(cli, "times.csv", seed)
    expected = cli.json("ratio", PROOF, "times.csv")
    assert mechanism.evaluate(times)._asdict() == {name: Fraction(expected[name]) for name in tb.Evaluation._fields}
    assert mechanism.ratio(times) == Fraction(expected["ratio"])


def test_the_example_file_may_come_through_pandas(cli):
    schedule = tb.Mechanism(PROOF).allocate(pd.read_csv("examples/times.csv"), seed=7)
    assert as_listed(schedule) == from_the_command_line(cli, "examples/times.csv", 7)


def test_no_row_or_digit_of_a_frame_is_lost():
    """The last row is the sum of the others, the first column counts up, and 2**53 + 1 is no float."""
    mechanism = tb.Mechanism(PROOF)
    for first, second in [([1, 2, 3], [4, 5, 9]), ([2**53 + 1], [1e40])]:
        schedule = mechanism.allocate(pd.DataFrame({"a": first, "b": second}), seed=1)
        assert schedule == mechanism.allocate(zip(first, second, strict=True), seed=1)
    assert schedule.makespan == 2**53 + 1


def test_a_drawn_seed_repeats_its_schedule():
    mechanism = tb.Mechanism(PROOF)
    first, second = mechanism.allocate(PAIRS), mechanism.allocate(PAIRS)
    assert first.seed != second.seed and mechanism.allocate(PAIRS, seed=first.seed) == first


@pytest.mark.parametrize(
    ("times", "error", "words"),
    [
        ([(1, 2), (0, 1)], ValueError, "task 2: the time on machine 1 is not above 0"),
        ([(1, 2), (1, float("inf"))], ValueError, "task 2, machine 2"),
        ([(1, 2), (Decimal("NaN"), 1)], ValueError, "task 2, machine 1"),
        ([(1, "1/0")], ValueError, "task 1, machine 2"),
        ([(1, 10**5000)], ValueError, "task 1, machine 2"),
        ([(1, None)], TypeError, "task 1, machine 2"),
        ([(True, 1)], TypeError, "task 1, machine 1"),
        ([(1, 1j)], TypeError, "task 1, machine 2"),
        ([(1, 2), (1, 2, 3)], ValueError, "task 2 must have 2 times"),
        (np.ones((2, 3)), ValueError, "task 1 must have 2 times"),
        (np.array(1.0), TypeError, "times"),
        ([1, 2], TypeError, "task 1"),
        (["12"], TypeError, "task 1"),
        ([{1, 2}], TypeError, "task 1"),
        ("times.csv", TypeError, "times"),
        ({(1, 2): 3}, TypeError, "times"),
        ([], ValueError, "times"),
        (pd.DataFrame({"a": [1, 2], "b": [1, None]}), ValueError, "task 2, machine 2"),
        (pd.DataFrame({"job": list("xyz"), "cpu": [4, 2, 7], "gpu": [3, None, 5]}), ValueError, "task 2, machine 2"),
        (pd.DataFrame({"a": [5, 2], "b": [7, 3], "c": [4, 9]}), ValueError, "two columns"),
        (pd.DataFrame({"task": [1, 2, 3], "time": [40, 55, 9]}), ValueError, "as a CSV file"),
        (pd.DataFrame({"machine": [1, 2, 1, 2], "time": [40, 55, 9, 3]}), ValueError, "as a CSV file"),
        (pd.DataFrame([[1, 2], [30, 40]], ["machine 1", "machine 2"], ["job 1", "job 2"]), ValueError, "as a CSV file"),
        (pd.DataFrame({"task": list("abc"), "m1": [4, 0, 9], "m2": [1, 20, 3]}), ValueError, "task 2: .* machine 1"),
        (pd.read_csv(StringIO("4,5\n7.5,6\n3,9\n")), ValueError, "headings 4 and 5 may be a task"),
        (pd.read_csv(StringIO("a,4,4\nb,7.5,6\nc,3,9\n")), ValueError, "may be a task"),
        (
            pd.DataFrame({"machine": [1, 2], "a": [4, 7], "b": [5, 1]}).set_index("machine"),
            ValueError,
            "each task a row",
        ),
        (pd.DataFrame([[4, 5], [7, 1]], pd.MultiIndex.from_product([["x"], MACHINES])), ValueError, "as a CSV file"),
        (
            pd.DataFrame([[4, 5]] * 150 + [[600, 750]], [*"x" * 150, "Total"], MACHINES),
            ValueError,
            '"Total" is the sum',
        ),
        (pd.DataFrame({"a": [1, 2], "b": [3, 4]}, dtype="timedelta64[s]"), TypeError, "task 1, machine 1"),
        (pd.DataFrame({"m2": [0, 20, 3], "m1": [4, 5, 9]}), ValueError, "task 1: .* machine 2"),
        (np.array([[1, 2]], dtype="timedelta64[s]"), ValueError, "task 1, machine 1"),
        ([bytearray(b"12")], TypeError, "task 1"),
        ([(1, 2)] * 17, tb.PastLimit, "17 tasks"),
    ],
)
def test_bad_times_name_their_task(times, error, words):
    with pytest.raises(error, match=words):
        tb.Mechanism(PROOF).ratio(times)


def test_a_mechanism_refuses_what_it_does_not_serve():
    with pytest.raises(ValueError, match="at most 2 tasks"):
        tb.Mechanism("examples/chen-du-zuluaga-two-tasks.json").allocate(PAIRS)
    with pytest.raises(ValueError, match="only an upper bound"):
        tb.Mechanism(tb.prove(2, side="lower", grid="uniform:2", quiet=True).lower)
    with pytest.raises(TypeError, match="certificate"):
        tb.Mechanism(None)
    for seed, error in [(-1, ValueError), (2**64, ValueError), (1.0, TypeError)]:
        with pytest.raises(error, match="seed"):
            tb.Mechanism(PROOF).allocate(PAIRS, seed=seed)

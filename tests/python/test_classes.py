"""The classes E and I give the command line's answers."""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import truthbound as tb

TWO_TASKS = "examples/chen-du-zuluaga-two-tasks.json"


def with_file(count):
    times = [(50 + j * 37 % 41, 50 + j * 53 % 47) for j in range(count)]
    Path("times.csv").write_text("".join(f"{first},{second}\n" for first, second in times))
    return times


def test_a_mechanism_in_expectation_serves_any_number_of_tasks(cli):
    mechanism = pickle.loads(pickle.dumps(tb.Mechanism(TWO_TASKS, class_="in-expectation")))
    schedule = mechanism.allocate(with_file(200), seed=5)
    report = cli.json("allocate", TWO_TASKS, "times.csv", "--class", "in-expectation", "--seed", 5)
    assert [task.machine for task in schedule.assignments] == [task["machine"] for task in report["schedule"]]
    assert schedule.guarantee == Fraction(report["guarantee"])
    assert schedule.optimum == tuple(Fraction(report["optimum_enclosure"][end]) for end in ["at_least", "at_most"])
    with pytest.raises(ValueError, match="class_"):
        tb.Mechanism(TWO_TASKS, class_="scale-free")


def test_an_estimate_has_a_call_of_its_own(cli):
    mechanism, times = tb.Mechanism("examples/lu-yu.json"), with_file(40)
    expected = cli.json("ratio", "examples/lu-yu.json", "times.csv", "--seed", 3, "--samples", 50)["estimate"]
    estimate = mechanism.estimate(times, samples=50, seed=3)
    assert (estimate.mean_makespan, estimate.standard_error) == (expected["mean_makespan"], expected["standard_error"])
    with pytest.raises(tb.PastLimit):
        mechanism.ratio(times)


def test_searches_tables_and_audits_know_both():
    independent = tb.prove("any", class_="independent-thresholds", gap=1e-5, out="proofs", quiet=True)
    expected = tb.prove("any", class_="in-expectation", grid="uniform:16", out="proofs", quiet=True)
    assert (independent.subject, expected.subject, expected.upper.subject) == ("I_any", "E_any", "R_2")
    table = tb.table("proofs")
    gaps = {row.subject: row.gap for row in table.all_rows}
    assert (gaps["I_any"], gaps["E_any"]) == (independent.gap, expected.gap)
    assert {row.subject[0] for row in table.rows} == {"R", "U"}
    assert tb.audit(["1.5852 <= I_any <= 1.5861", "1.5 < E_any < 1.51"], certificates="proofs")

"""Python takes values and not their looks, and never gives a wrong answer in silence."""

import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import truthbound as tb

PROOF = "examples/lu-yu.json"
COLUMNS = {"machine 1": [4, 9], "machine 2": [5, 10]}


def python(code, **options):
    return subprocess.run([sys.executable, "-c", f"import truthbound as tb\n{code}"], check=False, **options)


def test_an_audit_and_a_finding_are_true_only_if_they_hold():
    audit = tb.audit(["R_2 <= 1.4", "R_2 <= 1.9", "E_2 >= 1.5"], quiet=True)
    assert [bool(finding) for finding in audit] == [False, True, False]
    assert not audit and not tb.audit("E_2 >= 1.5", quiet=True) and tb.audit("R_2 <= 1.9", quiet=True)


@pytest.mark.parametrize(
    "times",
    [
        pl.DataFrame(COLUMNS),
        pl.DataFrame({"task": ["a", "b"], "machine 2": [5, 10], "machine 1": [4, 9]}),
        pl.DataFrame({"a": [0.4, 0.9], "b": [Decimal("0.5"), Decimal(1)]}).cast({"a": pl.Float32}),
        pd.DataFrame(COLUMNS),
        np.array([(5, 4), (10, 9)], dtype=[("machine 2", "i4"), ("machine 1", "f4")]),
        np.rec.fromarrays([["a", "b"], [4, 9], [5, 10]], names="task,m1,m2"),
    ],
)
def test_a_table_with_columns_is_read_by_its_rows(times):
    mechanism = tb.Mechanism(PROOF)
    assert mechanism.ratio(times) == mechanism.ratio([(4, 5), (9, 10)]) != mechanism.ratio([(4, 9), (5, 10)])


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_numpy_matrix_and_a_numpy_truth_value_are_taken():
    mechanism = tb.Mechanism(PROOF)
    assert mechanism.ratio(np.matrix([[4, 5], [9, 10]])) == mechanism.ratio([(4, 5), (9, 10)])
    assert tb.prove(2, grid="uniform:2", quiet=np.True_).status == "solved"


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
def test_an_object_with_columns_is_no_list_of_points_or_claims(frame):
    grid, claims = frame({"1.3": [0.5, 1, 2]}), frame({"R_2<1.9": ["R_2<1.1"]})
    with pytest.raises(TypeError, match=f"grid.*{type(grid).__name__}"):
        tb.prove(3, grid=grid)
    with pytest.raises(TypeError, match=f"claims.*{type(grid).__name__}"):
        tb.audit(claims)


@pytest.mark.parametrize("times", [pa.table(COLUMNS), pl.DataFrame(COLUMNS).lazy()])
def test_any_other_table_is_refused_by_name(times):
    with pytest.raises(TypeError, match=type(times).__name__):
        tb.Mechanism(PROOF).ratio(times)


def test_print_settings_change_no_number():
    with np.printoptions(legacy="1.13"):
        assert tb.Mechanism(PROOF).allocate(np.array([[1234567, 9000000]], np.float32), seed=0).makespan == 1234567


def test_a_tilde_is_the_home_folder(monkeypatch):
    Path("home").mkdir()
    monkeypatch.setenv("HOME", str(Path("home").resolve()))
    found = tb.prove(2, grid="uniform:2", out="~/proofs", quiet=True)
    assert tb.check("home/proofs/n2-upper.json") == found.upper == tb.check("~/proofs/n2-upper.json")
    assert not Path("~").exists()


@pytest.mark.parametrize("before", ["import os; os.close(2)", "import sys; sys.stderr.close()", "pass"])
def test_progress_that_cannot_be_written_ends_no_search(before):
    reader, writer = os.pipe()
    os.close(reader)
    run = python(f"{before}\nprint(tb.prove(3, gap=1e-4).status, flush=True)", stdout=subprocess.PIPE, stderr=writer)
    os.close(writer)
    assert run.stdout == b"solved\n"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_checking_and_running_start_no_pool():
    code = f"""import os
tb.Mechanism({PROOF!r}).allocate([(1, 2)]), tb.table({PROOF!r}), tb.export({PROOF!r}, "coq")
print(len(os.listdir("/proc/self/task")))"""
    run = python(code, capture_output=True, env={**os.environ, "RAYON_NUM_THREADS": "40"})
    assert int(run.stdout) < 10


def test_a_folder_is_pointed_to_the_call_that_takes_one():
    with pytest.raises(IsADirectoryError, match="table"):
        tb.check("examples")


@pytest.mark.parametrize("read", [tb.check, tb.certify, tb.Mechanism, tb.table])
def test_a_file_that_git_changed_is_named(read):
    with pytest.raises(tb.Malformed, match="git lfs pull"):
        read(b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n")


def test_long_fractions_have_a_short_repr():
    schedule = tb.Mechanism(PROOF).allocate([(Fraction(1, j), Fraction(1, j + 1)) for j in range(9000, 13000)], seed=1)
    assert len(repr(schedule)) < 2000 and "makespan" in repr(schedule)


def test_an_export_warns_as_the_command_does(repository):
    with pytest.warns(RuntimeWarning, match="no bound on U_3 follows"):
        tb.export(repository / "tests/fixtures/accept/dual-multipliers-3.json", "coq", class_="truthful")

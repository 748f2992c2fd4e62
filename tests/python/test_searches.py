"""`prove` and `audit` give the command line's answers, and share the interpreter."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import truthbound as tb


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"tasks": 5, "gap": 1e-3}, "--tasks 5 --gap 1e-3"),
        ({"tasks": 2, "class_": "truthful", "gap": Fraction(1, 10**5)}, "--tasks 2 --class truthful --gap 1e-5"),
        ({"tasks": 3, "family": "step", "grid": "uniform:10"}, "--tasks 3 --family step --grid uniform:10"),
        ({"tasks": 2, "grid": [0.8, 1, "5/4", Decimal(2)], "binding_grid": True}, "--tasks 2 --grid g --binding-grid"),
        (
            {"tasks": 3, "side": "lower", "grid": Path("g"), "solver": "direct"},
            "--tasks 3 --side lower --grid g --solver direct",
        ),
        (
            {"tasks": "any", "side": "lower", "lattice": (Fraction(4, 3), 2, 2)},
            "--tasks any --side lower --lattice 4/3,2,2",
        ),
        ({"tasks": 4, "components": 1}, "--tasks 4 --components 1"),
    ],
)
def test_prove_saves_the_command_lines_bytes(cli, keywords, flags):
    Path("g").write_text("0.8 1 1.25 2")
    expected = cli.json("prove", *flags.split(), "--out", "cli")
    found = tb.prove(**keywords, quiet=True)
    assert (found.status, found.gap) == ("solved", expected["gap"] and Fraction(expected["gap"]))
    for side in ["lower", "upper"]:
        proof = getattr(found, side)
        assert (proof is None) == (expected[side] is None)
        if proof:
            proof.save("saved.json")
            assert Path("saved.json").read_bytes() == Path(expected[side]["path"]).read_bytes()
    assert pickle.loads(pickle.dumps(found)) == found


def test_progress_is_shown_unless_quiet_and_a_folder_is_resumed(capsys):
    first = tb.prove(2, gap=1e-4, out="proofs")
    assert "proved R_2 <=" in capsys.readouterr().err and first.upper.path == Path("proofs/n2-upper.json")
    assert tb.prove(2, gap=1e-4, out="proofs") == first
    tb.prove(2, gap=1e-4, quiet=True)
    assert capsys.readouterr() == ("", "")


def test_a_search_that_ends_short_says_so_even_when_quiet():
    with pytest.warns(RuntimeWarning, match="stopped at the time limit") as warned:
        found = tb.prove(4, gap=1e-9, time_limit=0, quiet=True)
    assert found.status == "time-limit" and found.gap > 1e-9 and warned[0].filename == __file__


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"tasks": 1}, ValueError, "tasks"),
        ({"tasks": 2**70}, ValueError, "tasks"),
        ({"tasks": "many"}, ValueError, "tasks"),
        ({"tasks": 2.0}, TypeError, "tasks"),
        ({"tasks": True}, TypeError, "tasks"),
        ({"tasks": 2_000_000}, tb.PastLimit, "past the limit"),
        ({"gap": 0}, ValueError, "^gap must be above 0"),
        ({"gap": float("nan")}, ValueError, "gap"),
        ({"gap": [1]}, TypeError, "gap"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"time_limit": "1"}, TypeError, "time_limit"),
        ({"side": "both"}, ValueError, "side must be one of"),
        ({"class_": 1}, TypeError, "class_"),
        ({"family": "rational"}, ValueError, "the rational family is for 2 tasks"),
        ({"grid": []}, ValueError, "grid"),
        ({"grid": [1, -1]}, ValueError, "grid"),
        ({"grid": [1, None]}, TypeError, r"grid\[1\]"),
        ({"grid": "uniform:x"}, ValueError, "grid"),
        ({"grid": "missing.txt"}, FileNotFoundError, "missing.txt"),
        ({"binding_grid": True}, ValueError, "^binding_grid needs a grid"),
        ({"lattice": "1,2,2"}, ValueError, "lattice: RHO must be above 1"),
        ({"components": 0}, ValueError, "components"),
        ({"max_work": -1}, ValueError, "max_work"),
        ({"out": "examples/times.csv"}, NotADirectoryError, "not a folder"),
        ({"quiet": "no"}, TypeError, "quiet"),
    ],
)
def test_a_bad_argument_is_named(keywords, error, words):
    with pytest.raises(error, match=words):
        tb.prove(**{"tasks": 3, **keywords})


def test_audit_gives_the_command_lines_report(cli, repository):
    claims = ["R_3 <= 1.5076", "U_any >= 1.57", "U_3 >= 1.5076", "ratio(examples/lu-yu.toml) < 1.7"]
    folder = repository / "certificates/paper"
    flags = ["audit", "--certificates", folder, *(f"--claim={claim}" for claim in claims)]
    report = tb.audit(claims, certificates=folder)
    assert [finding.verdict for finding in report] == ["refuted", "holds", "open", "holds"]
    assert report.verdict == "refuted" and report.json() == cli.json(*flags, status=1)
    for format in ["text", "markdown", "latex"]:
        assert report.render(format) == cli.text(*flags, "--format", format, status=1)
    assert [proof.subject for proof in report[1].by] == ["R_any"] and report[2].by == ()
    assert report[2].lower < Fraction("1.5076") < report[2].upper
    assert list(pickle.loads(pickle.dumps(report))) == list(report)


def test_audit_searches_and_its_folder_repeats_it(cli):
    report = tb.audit(["R_3 <= 1.5077", "U_any >= 1.57"], out="proofs", quiet=True)
    assert [finding.verdict for finding in report] == ["refuted", "holds"]
    assert list(tb.audit("proofs/claims.toml", certificates="proofs")) == list(report)
    assert cli.json("audit", "proofs/claims.toml", "--certificates", "proofs", status=1) == report.json()
    assert tb.audit("R_9 < 1.55", time_limit=0, quiet=True)[0].stopped == "time-limit"


def test_without_claims_it_audits_the_paper(cli):
    report = tb.audit(quiet=True)
    assert (report.verdict, len(report)) == ("holds", 22)
    assert report.render("text") == cli.text("audit")


def test_a_bad_claim_is_named():
    for claims, error, words in [
        (["R_2 < 2", "R_2 = 2"], ValueError, r"claims\[1\]: at character 5"),
        (["R_2 < \ud800"], ValueError, r"claims\[0\]"),
        ([], ValueError, "no claim"),
        ([1.5], TypeError, r"claims\[0\]"),
        ("missing.toml", FileNotFoundError, "missing"),
    ]:
        with pytest.raises(error, match=words):
            tb.audit(claims)


def test_other_threads_run_during_a_search():
    """The search cannot end before the main thread has let go of its folder."""
    fcntl = pytest.importorskip("fcntl")
    os = pytest.importorskip("os")
    Path("proofs").mkdir()
    folder = os.open("proofs", os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    search = threading.Thread(target=lambda: tb.prove(2, grid="uniform:5", side="lower", out="proofs", quiet=True))
    with pytest.warns(RuntimeWarning, match="waiting for"):
        search.start()
        while search.is_alive() and not Path("proofs/n2-lower-spare-1.json").exists():
            search.join(0.01)
        os.close(folder)
        search.join()
    assert [path.name for path in Path("proofs").iterdir()] == ["n2-lower.json"]


def solve(tasks):
    tb.Mechanism(tb.certify("examples/lu-yu.toml").certificate).ratio([(1, 2)] * 9)
    return tb.prove(tasks, gap=1e-2, quiet=True).upper


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_search_after_its_parent_has():
    expected = [solve(3), solve(20)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(solve, [3, 20]).get(timeout=120) == expected


def interrupted(arguments):
    def restore():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, preexec_fn=restore
    ) as run:
        assert any("proved R_4 >=" in line for line in run.stderr)
        run.send_signal(signal.SIGINT)
        return run.stdout.read(), run.wait()


def test_ctrl_c_ends_a_search_and_what_was_saved_stays():
    script = """
import truthbound as tb
try:
    tb.prove(4, gap=1e-12, out="proofs")
except KeyboardInterrupt:
    print(tb.prove(2, grid="uniform:3", quiet=True).status)
"""
    assert interrupted([sys.executable, "-c", script]) == ("solved\n", 0)
    assert tb.table("proofs").rows[0].gap < 0.1


def test_the_installed_command_stops_as_the_compiled_one_does(cli):
    output, status = interrupted([cli.program, "prove", "--tasks", "4", "--gap", "1e-12", "--out", "proofs"])
    assert status == 3 and "gap" in output
    assert cli.text("--version") == f"truthbound {tb.__version__}\n"
    assert "Usage: truthbound prove" in cli.run("prove").stderr

"""The example of a paper's repository works outside this one, and its tests notice what they should."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

LOWER = Path("paper/certificates/n3-lower.json")
PYTEST = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider"]
CARGO = ["cargo", "test"]


@pytest.fixture
def run(repository):
    shutil.copytree(repository / "paper-example", "paper", ignore=shutil.ignore_patterns("target"))
    shutil.copy(repository / "Cargo.lock", "paper")
    manifest = Path("paper/Cargo.toml")
    manifest.write_text(manifest.read_text().replace("../crates", str(repository / "crates")))
    environment = {**os.environ, "CARGO_TARGET_DIR": str(repository / "target/paper-example"), "INSTA_UPDATE": "no"}
    return lambda command: subprocess.run(command, cwd="paper", env=environment, capture_output=True, text=True)


def edit(old, new):
    assert old in LOWER.read_text()
    LOWER.write_text(LOWER.read_text().replace(old, new, 1))


def test_it_passes_and_prints_certified_digits(run):
    for command in [PYTEST, CARGO, ["make"]]:
        done = run(command)
        assert done.returncode == 0 and (command == ["make"] or "1 passed" in done.stdout), done
    assert "1.5076≤R3≤1.5079" in "".join(run(["pdftotext", "paper.pdf", "-"]).stdout.split())


@pytest.mark.parametrize(
    ("change", "shown"),
    [
        (lambda: edit('"bound": "1.507', '"bound": "1.407'), "R_3 >= 1.407"),
        (lambda: edit('"weight": "0.', '"weight": "1.'), "WeightsSumToOne"),
        (LOWER.unlink, "n3-lower.json"),
    ],
    ids=["a claim changes", "a proof is damaged", "a file goes missing"],
)
@pytest.mark.parametrize("command", [[*PYTEST, "-vv"], CARGO], ids=["pytest", "insta"])
def test_its_tests_fail_when(run, command, change, shown):
    change()
    done = run(command)
    assert done.returncode != 0 and "1 failed" in done.stdout and shown in done.stdout, done


def test_the_paper_does_not_build_on_old_digits(run):
    assert run(["make"]).returncode == 0
    LOWER.unlink()
    assert "No certificate bounds R_3" in run(["make"]).stdout

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, with the examples in it."""
    shutil.copytree(REPOSITORY / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def repository():
    return REPOSITORY


class CommandLine:
    """The command that the wheel installs."""

    program = str(Path(sys.executable).with_name("truthbound"))

    def run(self, *arguments):
        return subprocess.run([self.program, *map(str, arguments)], capture_output=True, text=True, check=False)

    def text(self, *arguments, status=0):
        run = self.run(*arguments)
        assert run.returncode == status, run
        return run.stdout

    def json(self, *arguments, status=0):
        return json.loads(self.text(*arguments, "--json", status=status))


@pytest.fixture
def cli():
    return CommandLine()

"""The wheel has the notices that the licences of its linked code require."""

import importlib.metadata
import subprocess


def test_every_linked_crate_and_highs_has_its_notice(repository):
    files = importlib.metadata.files("truthbound")
    [notices] = [file.read_text(encoding="utf-8") for file in files if file.name == "LICENSE-THIRD-PARTY"]
    tree = "cargo tree --locked --package truthbound-python --edges normal,no-proc-macro --prefix none"
    listed = subprocess.run(tree.split(), cwd=repository, capture_output=True, text=True, check=True).stdout
    crates = {" ".join(line.replace(" v", " ", 1).split()[:2]) for line in listed.splitlines()}
    missing = {crate for crate in crates if crate not in notices and not crate.startswith("truthbound")}
    assert len(crates) > 80 and not missing
    assert all(holder in notices for holder in ["HiGHS", "Orson Peters", "Matei David", "Mozilla Public License"])

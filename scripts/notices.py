"""Writes the notices that the licences of a crate's linked code require. Usage: notices.py CRATE FILE

cargo-bundle-licenses finds each crate's licences. It does not look for the notices of code that a crate has taken in,
such as HiGHS in highs-sys, so those are added here.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

NOTICE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# Code under any other licence needs a decision before it is linked.
PERMITTED = {"MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "Unicode-3.0", "Unlicense", "Zlib"}
HEADING = """This program links the following Rust crates, whose licences require these notices.
The source of each is published under its name and version, and `cargo vendor` fetches it.
"""


def output_json(crate: Path, *command: str | Path) -> Any:
    done = subprocess.run(command, cwd=crate, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"error: {command[0]} failed\n{done.stderr}")
    return json.loads(done.stdout)


def bundler(target: Path) -> Path:
    program = target / "tools/bin/cargo-bundle-licenses"
    if not program.exists():
        print(f"Installing {program}", file=sys.stderr)
        options = ["--quiet", "--locked", "--debug", "--root", str(target / "tools"), "--version", "^5"]
        subprocess.run(["cargo", "install", *options, program.name], check=True)
    return program


def is_permitted(expression: str) -> bool:
    parts = expression.replace("(", "").replace(")", "").split(" AND ")
    return all(PERMITTED.intersection(re.split(r" OR | ?/ ?", part)) for part in parts)


def texts(library: Any, package: Any) -> Iterator[str]:
    found = [licence["text"] for licence in library["licenses"] if licence["text"] != "NOT FOUND"]
    yield from found
    if not found:
        authors = ", ".join(package["authors"]) or "its authors"
        yield f"Copyright {authors}. Licensed under {library['license']}, whose text is given for others in this file."
    for file in sorted(Path(package["manifest_path"]).parent.rglob("*")):
        if file.is_file() and NOTICE_NAME.search(file.name) and file.suffix not in {".rs", ".py", ".yml"}:
            yield file.read_text(encoding="utf-8", errors="replace")


def notices(crate: Path) -> str:
    metadata = output_json(crate, "cargo", "metadata", "--locked", "--format-version", "1")
    packages = {(package["name"], package["version"]): package for package in metadata["packages"]}
    users: defaultdict[str, dict[str, None]] = defaultdict(dict)
    bundle = output_json(crate, bundler(Path(metadata["target_directory"])), "--format", "json")
    for library in bundle["third_party_libraries"]:
        name, version = library["package_name"], library["package_version"]
        package = packages[name, version]
        if package["id"] in metadata["workspace_members"]:
            continue
        if not is_permitted(library["license"]):
            sys.exit(f"error: {name} is under {library['license']}, which is not among the permitted licences")
        for text in texts(library, package):
            users[text.strip()][f"{name} {version}"] = None
    return HEADING + "".join(f"\n{'=' * 80}\n{', '.join(names)}\n\n{text}\n" for text, names in users.items())


if __name__ == "__main__":
    out = Path(sys.argv[2])
    partial = out.with_name(f".{out.name}.partial")
    partial.write_text(notices(Path(sys.argv[1])), encoding="utf-8")
    partial.replace(out)

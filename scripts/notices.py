"""Writes the notices that the licences of the wheel's linked code require. Usage: notices.py FILE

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

CRATE = Path(__file__).resolve().parent.parent / "crates" / "python"
NOTICE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# Code under any other licence needs a decision before it is linked.
PERMITTED = {"MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "Unicode-3.0", "Unlicense", "Zlib"}
HEADING = """This wheel links the following Rust crates, whose licences require these notices.
The source of each is published under its name and version, and `cargo vendor` fetches it.
"""


def cargo_json(*arguments: str) -> Any:
    done = subprocess.run(["cargo", *arguments], cwd=CRATE, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"error: cargo {arguments[0]} failed\n{done.stderr}")
    return json.loads(done.stdout)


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


def notices() -> str:
    metadata = cargo_json("metadata", "--locked", "--format-version", "1")
    packages = {(package["name"], package["version"]): package for package in metadata["packages"]}
    users: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for library in cargo_json("bundle-licenses", "--format", "json")["third_party_libraries"]:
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
    out = Path(sys.argv[1])
    partial = out.with_name(f".{out.name}.partial")
    partial.write_text(notices(), encoding="utf-8")
    partial.replace(out)

"""Every certificate is proved, and they claim what verdicts.txt says."""

from pathlib import Path

import truthbound as tb

ROOT = Path(__file__).parent.parent


def test_verdicts():
    # check raises an exception unless the proof is right.
    proved = {file.relative_to(ROOT).as_posix(): tb.check(file) for file in sorted(ROOT.glob("certificates/**/*.json"))}
    lines = [f'proved "{name}": {certificate} {certificate.scope}' for name, certificate in proved.items()]
    assert lines and lines == (ROOT / "tests/verdicts.txt").read_text().splitlines()

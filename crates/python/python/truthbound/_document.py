"""What an audit and a table share: they come in the command line's formats."""

import json
from typing import Any

from . import _arguments as arguments
from . import _talk


class Document:
    def __init__(self, fields: dict[str, Any]) -> None:
        self._json: str = fields["json"]
        self._documents: dict[str, tuple[str, str | None]] = dict(fields["documents"])

    def render(self, format: str) -> str:
        """What the command prints with this `--format`."""
        if arguments.text("format", format) not in self._documents:
            raise ValueError(f"format must be one of {', '.join(map(repr, self._documents))}, not {format!r}")
        text, warning = self._documents[format]
        if warning:
            _talk.warn(warning)
        return text + "\n"

    def json(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        parsed: dict[str, Any] = json.loads(self._json)
        return parsed

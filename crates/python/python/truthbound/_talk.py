"""Where progress and warnings go. A notebook shows both."""

import inspect
import sys
import warnings


def progress(line: str) -> None:
    if sys.stderr is not None:
        print(line, file=sys.stderr, flush=True)


def warn(line: str) -> None:
    """Warns at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(line.removeprefix("warning: "), RuntimeWarning, stacklevel=level)

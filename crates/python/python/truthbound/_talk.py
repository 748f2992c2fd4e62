"""Where progress and warnings go. A notebook shows both. A line that cannot be written is dropped."""

import contextlib
import inspect
import os
import sys
import warnings


def progress(line: str) -> None:
    with contextlib.suppress(Exception):
        if (stream := sys.__stderr__) is not None and stream is sys.stderr:
            # Past the buffer, in which a line for a closed pipe would stay, and fail the program when it exits.
            stream.flush()
            os.write(stream.fileno(), f"{line}\n".encode(stream.encoding, "backslashreplace"))
        else:
            sys.stderr.write(f"{line}\n")
            sys.stderr.flush()


def warn(line: str) -> None:
    """Warns at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    with contextlib.suppress(OSError, ValueError):
        warnings.warn(line.removeprefix("warning: "), RuntimeWarning, stacklevel=level)

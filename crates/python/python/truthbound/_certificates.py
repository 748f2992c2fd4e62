"""The calls that make, check and export certificates."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from . import _arguments as arguments
from . import _core, _talk
from ._arguments import Number, PathName, Source
from ._core import Certificate
from ._description import as_toml

# stubtest takes a single Literal for a union, and then does not find one.
Class: TypeAlias = Literal["scale-free", "truthful"] | Literal["in-expectation", "independent-thresholds"]


def check(source: Source, *, max_work: int | None = None) -> Certificate:
    """The certificate in a file or in bytes, if the exact checker accepts it.

    Otherwise it raises `Rejected`, `Malformed` or `PastLimit`.
    """
    return _core.check(*arguments.contents("source", source), arguments.work(max_work))


def as_certificate(given: Certificate | Source) -> Certificate:
    if isinstance(given, Certificate):
        return given
    if not isinstance(given, str | os.PathLike | bytes | bytearray | memoryview):
        raise arguments.wrong_type("certificate", "a Certificate, a path or bytes", given)
    return check(given)


@dataclass(frozen=True)
class Found:
    """The strongest bounds on `subject` that a search and its folder have, and how the search ended."""

    subject: str
    lower: Certificate | None
    upper: Certificate | None
    gap: Fraction | None
    status: Literal["solved", "stalled", "time-limit", "past-limit"]


def prove(
    tasks: int | Literal["any"],
    *,
    class_: Class | Literal["task-independent"] | None = None,
    side: Literal["lower", "upper"] | None = None,
    gap: Number | None = None,
    time_limit: float | None = None,
    family: Literal["step", "rational", "mixture"] | None = None,
    components: int | None = None,
    grid: PathName | Iterable[Number] | None = None,
    binding_grid: bool = False,
    solver: Literal["generation", "direct"] = "generation",
    lattice: str | Iterable[Number] | None = None,
    out: PathName | None = None,
    max_work: int | None = None,
    quiet: bool = False,
) -> Found:
    """Proves a lower and an upper bound. The keywords are the flags of `truthbound prove`.

    With `out`, it goes on from that folder, and keeps each certificate there as soon as it is checked.
    A search that ends short warns, and has the reason in its `status`.
    """
    if isinstance(tasks, str) and tasks != "any":
        raise ValueError(f'tasks must be a whole number or "any", not {tasks!r}')
    choices: dict[str, object] = {
        "tasks": None if isinstance(tasks, str) else arguments.whole("tasks", tasks, 2),
        "class_": arguments.optional_text("class_", class_),
        "side": arguments.optional_text("side", side),
        "gap": None if gap is None else arguments.exact("gap", gap),
        "time_limit": arguments.seconds(time_limit),
        "family": arguments.optional_text("family", family),
        "components": None if components is None else arguments.whole("components", components, 1),
        "grid": _grid(grid),
        "binding_grid": arguments.switch("binding_grid", binding_grid),
        "solver": arguments.text("solver", solver),
        "lattice": _lattice(lattice),
        "out": arguments.optional_path("out", out),
        "max_work": arguments.work(max_work),
    }
    fields = _core.prove(choices, arguments.switch("quiet", quiet))
    if remark := fields.pop("remark"):
        _talk.warn(remark)
    return Found(**fields)


def _numbers(name: str, given: object) -> list[str] | None:
    if given is None:
        return None
    items = arguments.in_order(name, "a str or a sequence of numbers", given)
    return [arguments.exact(f"{name}[{index}]", item) for index, item in enumerate(items)]


def _grid(given: object) -> str | list[str] | None:
    if isinstance(given, str) and given.startswith("uniform:"):
        return arguments.text("grid", given)
    return arguments.existing("grid", given) if isinstance(given, str | os.PathLike) else _numbers("grid", given)


def _lattice(given: object) -> str | None:
    if given is None or isinstance(given, str):
        return arguments.optional_text("lattice", given)
    return ",".join(_numbers("lattice", given) or [])


@dataclass(frozen=True)
class Certified:
    """A mechanism's certificate, and two tasks on which its `ratio` is within 1e-9 of that bound."""

    certificate: Certificate
    worst: tuple[tuple[Fraction, Fraction], tuple[Fraction, Fraction]]
    ratio: Fraction


def certify(source: Source | Mapping[str, object]) -> Certified:
    """Proves the ratio of a mechanism, and finds its worst instance.

    The mechanism is in a TOML file, in its bytes, or in a dict with that file's keys.
    """
    if isinstance(source, Mapping):
        fields = _core.certify(as_toml(source), None, True)
    else:
        fields = _core.certify(*arguments.contents("source", source), False)
    first, second, third, fourth = fields["worst"]
    return Certified(fields["certificate"], ((first, second), (third, fourth)), fields["ratio"])


def export(
    certificate: Certificate | Source,
    format: Literal["coq", "toml", "latex", "vipr", "lp", "mps", "float-lp", "float-mps"],
    *,
    class_: Class | None = None,
    out: PathName | None = None,
) -> str:
    """The text that `truthbound export` writes. It is written to `out` too, if that is given."""
    return _core.export(
        as_certificate(certificate),
        arguments.text("format", format),
        arguments.optional_text("class_", class_),
        arguments.optional_path("out", out),
    )

"""Runs an upper bound's mechanism."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Literal, NamedTuple

from . import _arguments as arguments
from . import _core
from ._arguments import Number, Source
from ._certificates import as_certificate
from ._core import Certificate
from ._records import Record, approximate
from ._showing import html_table, record
from ._times import Times, read_tasks

_SHOWN_TASKS = 10


class Assignment(NamedTuple):
    """The machine that gets a task, the task's time there, its threshold, and what the machine is paid."""

    machine: Literal[1, 2]
    time: Fraction
    threshold: Fraction
    payment: Fraction


@dataclass(frozen=True)
class Schedule:
    """One `Assignment` for each task, in their order. `seed` repeats the draw.

    The least makespan lies between the two numbers of `optimum`. On average over seeds, the makespan is at most
    `guarantee` times that. `names` are the tasks' labels in a DataFrame, if they have any.
    """

    assignments: tuple[Assignment, ...]
    loads: tuple[Fraction, Fraction]
    makespan: Fraction
    seed: int
    optimum: tuple[Fraction, Fraction] | None = field(default=None, compare=False)
    guarantee: Fraction | None = field(default=None, compare=False)
    names: tuple[str, ...] | None = field(default=None, compare=False)

    def records(self) -> list[Record]:
        """One for each task, in floats. Tasks count from 1, and one without a name has its number for one."""
        return [self._record(index) for index in range(len(self.assignments))]

    def _record(self, index: int) -> Record:
        machine, *numbers = self.assignments[index]
        floats = dict(zip(Assignment._fields[1:], map(approximate, numbers), strict=True))
        name = str(index + 1) if self.names is None else self.names[index]
        return {"task": index + 1, "name": name, "machine": machine, **floats}

    def _repr_html_(self) -> str:
        count = len(self.assignments)
        rows = [self._record(index) for index in range(min(count, _SHOWN_TASKS))]
        shown = f"The first {_SHOWN_TASKS} of {count} tasks. " if count > _SHOWN_TASKS else ""
        return html_table(
            rows, f"{shown}The makespan is about {approximate(self.makespan):.6g}, with seed {self.seed}."
        )

    def __repr__(self) -> str:
        return record(self, vars(self))


class Evaluation(NamedTuple):
    """A mechanism's exact performance on some tasks."""

    expected_makespan: Fraction
    optimum: Fraction
    ratio: Fraction

    def __repr__(self) -> str:
        return record(self, self._asdict())


@dataclass(frozen=True)
class Estimate:
    """The mean makespan of `samples` draws, which bounds nothing. `optimum` and `guarantee` are as in a `Schedule`."""

    mean_makespan: float
    standard_error: float
    samples: int
    seed: int
    optimum: tuple[Fraction, Fraction]
    guarantee: Fraction

    def __repr__(self) -> str:
        return record(self, vars(self))


class Mechanism:
    """The universally truthful mechanism of an upper bound. One for n tasks serves fewer too.

    With `class_="in-expectation"` it serves any number of tasks, but the truth is best only on average over seeds.
    """

    def __init__(
        self, certificate: Certificate | Source, *, class_: Literal["truthful", "in-expectation"] = "truthful"
    ) -> None:
        self._certificate = as_certificate(certificate)
        self._class = class_
        self._compiled = _core.Mechanism(self._certificate, arguments.text("class_", class_))

    @property
    def certificate(self) -> Certificate:
        """The proof of its ratio."""
        return self._certificate

    def cdf(self, x: Number) -> Fraction:
        """F(x), the exact probability that a task's threshold is at most x."""
        return self._compiled.cdf(arguments.exact("x", x))

    def allocate(self, times: Times, *, seed: int | None = None) -> Schedule:
        """The schedule and payments of `truthbound allocate`. Without a seed, the system gives one."""
        seed = secrets.randbits(64) if seed is None else arguments.whole("seed", seed, 0)
        tasks = read_tasks(times)
        fields = self._compiled.allocate(tasks.times, seed)
        columns = (fields[name] for name in ("machines", "times", "thresholds", "payments"))
        assignments, loads = tuple(map(Assignment, *columns)), tuple(fields["loads"])
        return Schedule(
            assignments, loads, fields["makespan"], seed, fields["optimum"], fields["guarantee"], tasks.names
        )

    def evaluate(self, times: Times) -> Evaluation:
        """Sums over all allocations of up to 16 tasks."""
        return Evaluation(*self._compiled.evaluate(read_tasks(times).times))

    def estimate(self, times: Times, *, samples: int | None = None, seed: int = 0) -> Estimate:
        """Samples the makespan on any number of tasks, as `truthbound ratio` does past 16."""
        samples = None if samples is None else arguments.whole("samples", samples, 2)
        seed = arguments.whole("seed", seed, 0)
        return Estimate(seed=seed, **self._compiled.estimate(read_tasks(times).times, samples, seed))

    def ratio(self, times: Times) -> Fraction:
        """The expected makespan over the optimum."""
        return self.evaluate(times).ratio

    def __reduce__(self) -> tuple[Callable[[Certificate], "Mechanism"], tuple[Certificate]]:
        return partial(type(self), class_=self._class), (self._certificate,)

    def __repr__(self) -> str:
        return f"<Mechanism with {self._certificate}{'' if self._class == 'truthful' else ', in expectation'}>"

    def _repr_svg_(self) -> str:
        return self._certificate.svg()

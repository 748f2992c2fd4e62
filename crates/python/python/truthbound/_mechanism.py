"""Runs an upper bound's mechanism."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Literal, NamedTuple

from . import _arguments as arguments
from . import _core
from ._arguments import Source
from ._certificates import as_certificate
from ._core import Certificate
from ._showing import record
from ._times import Times, exact_times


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
    `guarantee` times that.
    """

    assignments: tuple[Assignment, ...]
    loads: tuple[Fraction, Fraction]
    makespan: Fraction
    seed: int
    optimum: tuple[Fraction, Fraction] | None = field(default=None, compare=False)
    guarantee: Fraction | None = field(default=None, compare=False)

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

    def allocate(self, times: Times, *, seed: int | None = None) -> Schedule:
        """The schedule and payments of `truthbound allocate`. Without a seed, the system gives one."""
        seed = secrets.randbits(64) if seed is None else arguments.whole("seed", seed, 0)
        fields = self._compiled.allocate(exact_times(times), seed)
        columns = (fields[name] for name in ("machines", "times", "thresholds", "payments"))
        assignments, loads = tuple(map(Assignment, *columns)), tuple(fields["loads"])
        return Schedule(assignments, loads, fields["makespan"], seed, fields["optimum"], fields["guarantee"])

    def evaluate(self, times: Times) -> Evaluation:
        """Sums over all allocations of up to 16 tasks."""
        return Evaluation(*self._compiled.evaluate(exact_times(times)))

    def estimate(self, times: Times, *, samples: int | None = None, seed: int = 0) -> Estimate:
        """Samples the makespan on any number of tasks, as `truthbound ratio` does past 16."""
        samples = None if samples is None else arguments.whole("samples", samples, 2)
        seed = arguments.whole("seed", seed, 0)
        return Estimate(seed=seed, **self._compiled.estimate(exact_times(times), samples, seed))

    def ratio(self, times: Times) -> Fraction:
        """The expected makespan over the optimum."""
        return self.evaluate(times).ratio

    def __reduce__(self) -> tuple[Callable[[Certificate], "Mechanism"], tuple[Certificate]]:
        return partial(type(self), class_=self._class), (self._certificate,)

    def __repr__(self) -> str:
        return f"<Mechanism with {self._certificate}{'' if self._class == 'truthful' else ', in expectation'}>"

    def _repr_svg_(self) -> str:
        return self._certificate.svg()

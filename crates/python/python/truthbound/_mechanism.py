"""Runs an upper bound's mechanism."""

import secrets
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from . import _arguments as arguments
from . import _core
from ._arguments import Source
from ._certificates import as_certificate
from ._core import Certificate
from ._times import Times, exact_times


class Assignment(NamedTuple):
    """The machine that gets a task, the task's time there, its threshold, and what the machine is paid."""

    machine: Literal[1, 2]
    time: Fraction
    threshold: Fraction
    payment: Fraction


@dataclass(frozen=True)
class Schedule:
    """One `Assignment` for each task, in their order. `seed` repeats the draw."""

    assignments: tuple[Assignment, ...]
    loads: tuple[Fraction, Fraction]
    makespan: Fraction
    seed: int


class Evaluation(NamedTuple):
    """A mechanism's exact performance on some tasks."""

    expected_makespan: Fraction
    optimum: Fraction
    ratio: Fraction


class Mechanism:
    """The universally truthful mechanism of an upper bound. One for n tasks serves fewer too."""

    def __init__(self, certificate: Certificate | Source) -> None:
        self._certificate = as_certificate(certificate)
        self._compiled = _core.Mechanism(self._certificate)

    @property
    def certificate(self) -> Certificate:
        """The proof of its ratio."""
        return self._certificate

    def allocate(self, times: Times, *, seed: int | None = None) -> Schedule:
        """The schedule and payments of `truthbound allocate`. Without a seed, the system gives one."""
        seed = secrets.randbits(64) if seed is None else arguments.whole("seed", seed, 0)
        fields = self._compiled.allocate(exact_times(times), seed)
        columns = (fields[name] for name in ("machines", "times", "thresholds", "payments"))
        return Schedule(tuple(map(Assignment, *columns)), tuple(fields["loads"]), fields["makespan"], seed)

    def evaluate(self, times: Times) -> Evaluation:
        """Sums over all allocations of up to 16 tasks."""
        return Evaluation(*self._compiled.evaluate(exact_times(times)))

    def ratio(self, times: Times) -> Fraction:
        """The expected makespan over the optimum."""
        return self.evaluate(times).ratio

    def __reduce__(self) -> tuple[type["Mechanism"], tuple[Certificate]]:
        return type(self), (self._certificate,)

    def __repr__(self) -> str:
        return f"<Mechanism with {self._certificate}>"

    def _repr_svg_(self) -> str:
        return self._certificate.svg()

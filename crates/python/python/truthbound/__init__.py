"""Proves and checks bounds on randomized truthful scheduling on two selfish machines.

A `Certificate` exists only once the exact checker has accepted it. All numbers in results are exact.
"""

from ._audit import Audit, Finding, audit
from ._certificates import Certified, Found, certify, check, export, prove
from ._core import VERSION, Certificate
from ._errors import Error, Malformed, PastLimit, Rejected
from ._explanation import Explanation, Instance, explain
from ._mechanism import Assignment, Estimate, Evaluation, Mechanism, Schedule
from ._table import Row, Table, table

__version__: str = VERSION
__all__ = [
    "Assignment",
    "Audit",
    "Certificate",
    "Certified",
    "Error",
    "Estimate",
    "Evaluation",
    "Explanation",
    "Finding",
    "Found",
    "Instance",
    "Malformed",
    "Mechanism",
    "PastLimit",
    "Rejected",
    "Row",
    "Schedule",
    "Table",
    "audit",
    "certify",
    "check",
    "explain",
    "export",
    "prove",
    "table",
]

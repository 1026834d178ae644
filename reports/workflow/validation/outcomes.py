"""Expected against obtained. Runs are stored as these, so a new field needs a default."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Check:
    label: str
    expected: str
    obtained: str
    passed: bool


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    published: str  # where; blank if the answers were calculated independently
    given: tuple[str, ...]
    checks: tuple[Check, ...]

    @property
    def misses(self) -> list[Check]:
        return [check for check in self.checks if not check.passed]

    @property
    def source(self) -> str:
        return f"Published. {self.published}" if self.published else "Calculated independently."


@dataclass(frozen=True, slots=True)
class TableUsed:
    key: str
    name: str
    revision: int

    def __str__(self) -> str:
        return f"{self.name}, revision {self.revision}"


@dataclass(frozen=True, slots=True)
class Validation:
    at: datetime
    by: str
    software_version: str
    shipped_tables: tuple[TableUsed, ...]
    own_tables: tuple[TableUsed, ...]  # and shipped ones whose figures the lab has changed
    calculations: tuple[Case, ...]
    tables: tuple[Case, ...]
    remarks: tuple[str, ...] = ()

    @property
    def cases(self) -> tuple[Case, ...]:
        return self.calculations + self.tables

    @property
    def missed(self) -> list[Case]:
        return [case for case in self.cases if case.misses]

    @property
    def summary(self) -> str:
        total = sum(len(case.checks) for case in self.cases)
        if misses := sum(len(case.misses) for case in self.cases):
            return f"{misses} of {total} checks did not give the expected answer."
        return f"All {total} checks in {len(self.cases)} cases gave the expected answer."

"""What the workflow hands to a job: its files, its settings and the key that its outputs must carry."""

import json
from dataclasses import asdict, dataclass, fields
from typing import Any, TypeVar

Chosen = TypeVar("Chosen")


@dataclass(frozen=True)
class Order:
    key: str  # names the settings, the code and the inputs that the outputs come from
    settings: dict[str, Any]
    inputs: list[tuple[str, str, str]]  # path, kind and key of each NetCDF file
    outputs: list[str]
    modules: list[str]  # the code that runs, less what it imports
    code: str  # its fingerprint when the run was planned
    stamp: str  # a file that was touched when the run was planned
    details: dict[str, Any]  # arguments with no bearing on the numbers

    def to_json(self) -> str:
        return json.dumps(asdict(self), sort_keys=True)

    def pick(self, kind: type[Chosen]) -> Chosen:
        """An instance of a dataclass, from those settings that are its fields."""
        names = {field.name for field in fields(kind)}  # type: ignore[arg-type]
        return kind(**{name: value for name, value in self.settings.items() if name in names})

"""What an `ExperimentData` knows and its records do not: the bases and the physical qubits."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from inregion.errors import InputError
from inregion.readers.messages import unless_damaged

DEFAULT_PREPARATION = "PauliPreparationBasis"
_MITIGATED = ("MitigatedStateTomography", "MitigatedProcessTomography")  # whose bases are the default ones


@dataclass(frozen=True)
class Experiment:
    """By default nothing is known, as when only the records are given."""

    metadata: Mapping[str, Any] = field(default_factory=dict)
    original: Any = None  # Qiskit's own object
    known_pauli: bool = False  # a saved experiment shows that much without the object
    saved: Any = None  # what `ExperimentEncoder` made of the object

    def child(self, number: int) -> "Experiment":
        described = self.metadata.get("component_metadata")
        originals: list[Any] = getattr(self.original, "component_experiment", list)()
        metadata = described[number] if isinstance(described, list) and number < len(described) else None
        saved = _saved_argument(self.saved, "experiments")
        return Experiment(
            metadata if isinstance(metadata, Mapping) else {},
            originals[number] if number < len(originals) else None,
            self.known_pauli,
            saved[number] if isinstance(saved, list) and number < len(saved) else self.saved,
        )

    def qubits(self, key: str) -> list[int] | None:
        listed = self.metadata.get(key)
        return list(listed) if isinstance(listed, list | tuple) else None

    @property
    def basis(self) -> Any:
        """The measurement basis that made the circuits. A subclass may tell it only to its analysis."""
        return self._given("measurement_basis") or self.analysis_basis

    @property
    def analysis_basis(self) -> Any:
        return self._analysed("measurement_basis")

    @property
    def preparation_basis(self) -> Any:
        return self._given("preparation_basis") or self._analysed("preparation_basis")

    @property
    def saved_preparation(self) -> str | None:
        """The class of the preparation basis in a saved experiment."""
        if _class_name(self.saved) in _MITIGATED:
            return DEFAULT_PREPARATION
        name = _class_name(_saved_argument(self.saved, "preparation_basis"))
        return name if isinstance(name, str) else None

    def _given(self, name: str) -> Any:
        return self.original.config().kwargs.get(name) if hasattr(self.original, "config") else None

    def _analysed(self, name: str) -> Any:
        return getattr(getattr(getattr(self.original, "analysis", None), "options", None), name, None)


def is_experiment(source: Any) -> bool:
    """An `ExperimentData`, or the JSON document that `ExperimentEncoder` makes of one."""
    if isinstance(source, Mapping):
        return _class_name(source) == "ExperimentData"
    return callable(getattr(source, "data", None)) and hasattr(source, "experiment")


def unpacked(source: Any) -> tuple[list[Any], Experiment]:
    """The records, and what is known beside them."""
    if not isinstance(source, Mapping):
        metadata = getattr(source, "metadata", None) or {}
        return list(source.data()), Experiment(metadata, getattr(source, "experiment", None))
    with unless_damaged("saved ExperimentData"):
        settings = _settings(source)
        entries = list(_settings(settings["_result_data"])["_container"])
        metadata = dict(_settings(settings["_db_data"])["metadata"])
        bases = _saved_bases(settings.get("_experiment"))
        if any(_class_name(basis) != "PauliMeasurementBasis" or _settings(basis) for basis in bases):
            raise InputError(
                "this experiment has a measurement basis of its own, which only Qiskit can rebuild; "
                "in Python, pass json.load(file, cls=ExperimentDecoder) to inregion.load"
            )
    saved = settings.get("_experiment")
    return entries, Experiment(metadata, None, bool(bases) or _class_name(saved) in _MITIGATED, saved)


def _class_name(saved: Any) -> Any:
    for key in ("__value__", "class", "__value__", "name"):
        saved = saved.get(key) if isinstance(saved, Mapping) else None
    return saved


def _settings(saved: Any) -> Any:
    return saved["__value__"]["settings"]


def _saved_argument(saved: Any, name: str) -> Any:
    """Of a saved experiment. Only the first, such as the children of a batch, is saved without its name."""
    with suppress(KeyError, IndexError, TypeError):
        config = _settings(_settings(saved))
        return config["args"][0] if name == "experiments" and config["args"] else config["kwargs"][name]
    return None


def _saved_bases(saved: Any) -> list[Any]:
    """Every measurement basis in a saved experiment, its children included."""
    if isinstance(saved, Mapping) and saved.get("measurement_basis") is not None:
        return [saved["measurement_basis"]]
    parts = saved.values() if isinstance(saved, Mapping) else saved if isinstance(saved, list) else ()
    return [basis for part in parts for basis in _saved_bases(part)]

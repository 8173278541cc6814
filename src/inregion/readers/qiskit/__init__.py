"""The results of Qiskit Experiments, as objects, records or JSON. Qiskit itself is never imported."""

from inregion.readers.qiskit.experiment import is_experiment
from inregion.readers.qiskit.states import read_circuits, read_experiment

__all__ = ["is_experiment", "read_circuits", "read_experiment"]

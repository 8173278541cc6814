"""The array type of the annotations. Docstrings give shapes: D levels, d = D² − 1 coordinates, M outcomes."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

"""The contents of estimate.nc."""

import xarray as xr

from inregion.estimation.estimate import Estimate
from inregion.limits import MAX_DIMENSION
from inregion.storage.variables import MATRIX, complex_parts, complex_values, variable


def ml_variables(estimate: Estimate) -> dict[str, xr.Variable]:
    """What every result says about the ML state."""
    return {
        **complex_parts("rho_ml", "maximum-likelihood state", estimate.state, *MATRIX),
        "ml_eigenvalues": variable("eigenvalues of the ML state", estimate.eigenvalues, "column"),
        "rank": variable("rank of the ML state", estimate.rank),
        "optimality_gap": variable(
            "bound on the distance of log L from its maximum", estimate.optimality_gap
        ),
    }


def estimate_to_dataset(estimate: Estimate) -> xr.Dataset:
    variables = {
        **ml_variables(estimate),
        **complex_parts("ml_eigenvectors", "eigenvectors of the ML state", estimate.basis, *MATRIX),
        "gradient": variable("gradient of log L at the ML state", estimate.gradient, "coordinate"),
    }
    if len(estimate.basis) <= MAX_DIMENSION:
        variables |= {
            "fisher": variable("observed Fisher information", estimate.fisher, "coordinate", "coordinate_2"),
            "centre": variable("centre r_c of the Gaussian approximation", estimate.centre, "coordinate"),
        }
    return xr.Dataset(variables)


def estimate_from_dataset(dataset: xr.Dataset) -> Estimate:
    return Estimate(
        eigenvalues=dataset["ml_eigenvalues"].values,
        basis=complex_values(dataset, "ml_eigenvectors"),
        gradient=dataset["gradient"].values,
        information=lambda: dataset["fisher"].values,
        optimality_gap=float(dataset["optimality_gap"]),
    )

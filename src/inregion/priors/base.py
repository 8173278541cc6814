"""The seam between a prior and the samplers, the closed forms and the figures."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Prior:
    """By itself, the uniform prior: flat in the Hilbert-Schmidt measure."""

    name = "uniform"  # of its folder, and part of every random stream's name
    title = "uniform prior"
    takes_scale = False

    def gaussian_strength(self, copies: float) -> float:
        """The form that the kernels know: a factor exp(−strength δ·F·δ/2), with δ = r − r_ML."""
        return 0.0


@dataclass(frozen=True)
class Gaussian(Prior):
    """About the ML state, with the covariance `scale` × F⁻¹. The scale is N by default."""

    scale: float | None = None

    name = "gaussian"
    title = "Gaussian prior"
    takes_scale = True

    def gaussian_strength(self, copies: float) -> float:
        return 1 / (self.scale or copies)


UNIFORM = Prior()
PRIORS = {kind.name: kind for kind in (Prior, Gaussian)}


def prior_named(name: str, scale: float | None = None) -> Prior:
    return Gaussian(scale) if name == Gaussian.name else PRIORS[name]()

"""The config's keys, types and limits. config/README.md says what they mean."""

import os
import re
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    create_model,
    model_validator,
)

from inregion.limits import MAX_DIMENSION
from inregion.paper.simulation.design import MEASUREMENTS
from inregion.priors import names
from inregion.settings import (
    DEFAULT_CREDIBILITY,
    MAX_LEVELS,
    MAX_TARGET_ERROR,
    MIN_LEVELS,
    MIN_TARGET_ERROR,
    Settings,
)

MAX_SWEEP_LENGTH = MAX_REPEATS = 100
_NULLS = (None, "null", "~")  # on the command line, null arrives as text


def _number(value: Any) -> Any:
    """YAML reads 1e7 as text, and the command line passes nested values as text."""
    if isinstance(value, bool):
        raise ValueError("give a number")
    if isinstance(value, str) and not value.strip().isdigit():
        try:
            return float(value)
        except ValueError:
            raise ValueError("give a number, such as 500, 0.01 or 1e7") from None
    return value


def _name(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,79}", value):
        raise ValueError("give up to 80 letters, digits, _ . or -, starting with a letter or a digit")
    return value


def _path(value: str) -> str:
    if not value.strip() or re.search(r"[{}<>\x00-\x1f]", value):
        raise ValueError("give a path without braces or control characters")
    return os.path.normpath(os.path.expanduser(value))  # noqa: PTH111


def _text(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError("put it in quotes, since YAML reads 01 as a number")
    return value


def _prior(value: str) -> str:
    if value in names.TITLES:
        return value
    if not names.is_file(value):
        raise ValueError(f"choose {names.CHOICES}")
    if not re.fullmatch(r"\w[\w.-]{0,79}", names.name_of(value), re.ASCII):
        raise ValueError("name the file with letters, digits, _ . or -, since its folder gets that name")
    if names.name_of(value).lower() in names.TITLES:
        raise ValueError("rename the file, since a built-in prior has that name")
    return _path(value)


def _distinct_priors(priors: list[str]) -> list[str]:
    _distinct([names.name_of(prior).lower() for prior in priors])
    return priors


def _measurement(value: str) -> str:
    if value.lower() in MEASUREMENTS:
        return value.lower()
    if not value.endswith(".npz"):
        raise ValueError(f"choose {', '.join(MEASUREMENTS)}, or an .npz file of effects")
    return _path(value)


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _numbers(value: Any) -> Any:
    """One number, or several in one text as on the command line, become a list."""
    return (
        re.split("[,x×]", value) if isinstance(value, str) else [value] if isinstance(value, int) else value
    )


def _quantities(given: Any) -> Any:
    """A list of names, or a mapping from the user's own names to them."""
    given = _without_nulls(_listed(given))
    names = given.values() if isinstance(given, dict) else given
    if not isinstance(given, list | dict) or not all(isinstance(name, str) for name in names):
        raise ValueError("give a list such as [chsh, entropy], or your own names, as in {S: chsh}")
    return _distinct(given) if isinstance(given, list) else {str(name): given[name] for name in given}


def _named(given: Any) -> Any:
    """Observables as on the command line, `name=text` or `text`, become a mapping."""
    texts = [given] if isinstance(given, str) else given
    if not isinstance(texts, list):
        return _without_nulls(given)
    pairs = [str(text).split("=", 1) for text in texts]
    return dict(zip(_distinct([pair[0].strip() for pair in pairs]), (pair[-1].strip() for pair in pairs)))  # noqa: B905


def _distinct(values: list[Any]) -> list[Any]:
    if len(set(values)) < len(values):
        raise ValueError("list each entry once")
    return values


def _without_nulls(mapping: Any) -> Any:
    if not isinstance(mapping, dict):
        return mapping
    return {key: value for key, value in mapping.items() if value not in _NULLS}


Whole = Annotated[int, BeforeValidator(_number)]
Real = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Name = Annotated[str, AfterValidator(_name)]
Names = Annotated[list[Name], AfterValidator(_distinct)]
Location = Annotated[str, AfterValidator(_path)]
Text = Annotated[str, BeforeValidator(_text), Field(min_length=1)]
PriorChoice = Annotated[str, AfterValidator(_prior)]
Seed = Annotated[Whole, Field(ge=0, lt=2**63)]
Copies = Annotated[Real, Field(gt=0)]
Rank = Annotated[Whole, Field(ge=1)]
Steps = Annotated[Whole, Field(ge=1000, le=10**12)]
SampledPoints = Annotated[Whole, Field(ge=10**4, le=10**9)]
Dims = Annotated[list[Annotated[Whole, Field(ge=2)]], BeforeValidator(_numbers), Field(min_length=1)]
Cut = Annotated[list[Annotated[Whole, Field(ge=0)]], BeforeValidator(_numbers), Field(min_length=1)]
Swept = Field(min_length=2, max_length=MAX_SWEEP_LENGTH)


class Section(BaseModel):
    """Unknown keys are errors, and a key set to null counts as absent."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, values: Any) -> Any:
        return _without_nulls(values)


class Sampling(Section):
    """Keys of the top level that one experiment may override."""

    seed: Seed = Settings.seed
    target_error: Annotated[Real, Field(ge=MIN_TARGET_ERROR, le=MAX_TARGET_ERROR)] = Settings.target_error
    min_steps: Steps = Settings.min_steps
    max_steps: Steps = Settings.max_steps
    levels: Annotated[Whole, Field(ge=MIN_LEVELS, le=MAX_LEVELS)] = Settings.levels
    batches: Annotated[Whole, Field(ge=1, le=MAX_LEVELS)] | None = None
    sampler: Literal["hit-and-run", "gradient", "auto"] = "hit-and-run"


class Simulation(Section):
    dimension: Annotated[Whole, Field(ge=2, le=MAX_DIMENSION)] | None = None
    outcomes: Whole | None = None
    copies_per_outcome: Copies | None = None
    true_rank: Rank | None = None
    rank: Rank | None = None
    clear_at: Annotated[Real, Field(gt=0, lt=1)] | None = None
    measurement: Annotated[str, AfterValidator(_measurement)] | None = None
    state: Text | None = None
    white_noise: Annotated[Real, Field(ge=0, le=1)] | None = None


class Reading(Section):
    """The file of a measured experiment, and the keywords of `load`."""

    data: Location | None = None
    conf: Location | None = None
    calibration: Location | None = None
    circular: Literal["plus", "minus"] | None = None
    columns: str | dict[str, str | list[str]] | None = None
    pool: str | list[str] | None = None
    ignore: str | list[str] | None = None
    plates: Literal["qwp-hwp", "hwp-qwp"] | None = None
    bit_order: Literal["left", "right"] | None = None
    qubits: list[Whole] | str | None = None
    alphabet: Location | dict[str, list[Any]] | None = None
    labels: str | list[Text] | None = None
    shots: Annotated[Whole, Field(ge=1)] | None = None
    calibration_shots: Annotated[Whole, Field(ge=1)] | None = None
    mean_of: Annotated[Whole, Field(ge=1)] | None = None
    at: Text | None = None
    process: bool | None = None
    lossy: bool | None = None


class Asking(Section):
    """The keywords of `certify` that say what to estimate."""

    target: Text | None = None
    gate: Text | None = None
    quantities: Annotated[list[str] | dict[str, str], BeforeValidator(_quantities)] | None = None
    observables: Annotated[dict[str, Text], BeforeValidator(_named)] | None = None
    cut: Annotated[Cut, AfterValidator(_distinct)] | None = None

    @property
    def asks(self) -> bool:
        return any(getattr(self, key) for key in Asking.model_fields)


class Experiment(Asking, Reading, Simulation, Sampling):
    dims: Dims | None = None
    fast: bool = False
    priors: Annotated[list[PriorChoice], Field(min_length=1), AfterValidator(_distinct_priors)] = [
        names.DEFAULT
    ]
    prior_scale: Annotated[Real, Field(ge=1e-2, le=1e15)] | None = None
    credibility: Annotated[Real, Field(ge=0.001, le=0.9999)] = DEFAULT_CREDIBILITY

    @property
    def is_process(self) -> bool:
        return bool(self.process or self.gate or self.lossy)

    @property
    def is_sampled(self) -> bool:
        """A process has no regions, and `fast` takes them from a closed form."""
        return not (self.fast or self.is_process)


class Figures(Section):
    case_a: Names = []
    case_b: Names = []
    densities: Names = []
    large: Names = []
    hops: Names = []
    methods: Names = []
    complexity: Names = []

    formats: Annotated[list[Literal["pdf", "png", "svg"]], Field(min_length=1), AfterValidator(_distinct)] = [
        "pdf",
        "png",
    ]
    style: Location | None = None
    width: Literal["double", "single"] = "double"

    @property
    def lists(self) -> dict[str, list[str]]:
        """The keys that name experiments."""
        return self.model_dump(exclude={"formats", "style", "width"})


class Points(Section):
    densities: SampledPoints = 10**6
    hops: SampledPoints = 10**7


UNSWEPT = {
    "batches": "it changes no number",
    "method": "it holds for the whole config; figure S1 compares the two methods",
    **dict.fromkeys(
        ("rank", "clear_at"),
        "its search would change the true state and the measurement too; sweep true_rank or white_noise",
    ),
    "fast": "a sweep shows sampled regions",
    **dict.fromkeys((*Asking.model_fields, "dims"), "it does not change the regions that a sweep shows"),
    **dict.fromkeys(Reading.model_fields, "it says what was measured; make each reading an experiment"),
}
SWEPT = [key for key in Experiment.model_fields if key not in UNSWEPT]


class _SweepBase(Section):
    experiment: Name
    repeats: Annotated[Whole, Field(ge=1, le=MAX_REPEATS)] = 1

    @model_validator(mode="after")
    def _one_parameter(self) -> "_SweepBase":
        if len(self.model_fields_set.intersection(SWEPT)) != 1:
            raise ValueError("give a list for exactly one key of the experiment, such as copies_per_outcome")
        return self

    @property
    def parameter(self) -> str:
        (key,) = self.model_fields_set.intersection(SWEPT)
        return key

    @property
    def values(self) -> list[Any]:
        return list(getattr(self, self.parameter))


def _values_of(key: str) -> Any:
    """The type of a sweep's list, whose entries are checked as the experiment's own value is."""
    entry: Any = PriorChoice if key == "priors" else Experiment.model_fields[key].rebuild_annotation()
    return Annotated[list[Annotated[entry, AfterValidator(_given)]], Swept, AfterValidator(_distinct)] | None


def _given(value: Any) -> Any:
    if value is None:
        raise ValueError("give a value")
    return value


if TYPE_CHECKING:
    Sweep = _SweepBase
else:
    Sweep = create_model("Sweep", __base__=_SweepBase, **{key: (_values_of(key), None) for key in SWEPT})


class Config(Sampling):
    method: Literal["exact", "paper"] = "exact"
    outdir: Location = "results"
    experiments: dict[
        Name, Annotated[Experiment | None, BeforeValidator(lambda keys: None if keys in _NULLS else keys)]
    ] = {}
    figures: Figures = Figures()
    points: Points = Points()
    sweeps: Annotated[dict[Name, Sweep], BeforeValidator(_without_nulls)] = {}

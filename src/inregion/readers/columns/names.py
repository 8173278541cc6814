"""What the name of a column says about it."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product

from inregion.errors import InputError
from inregion.readers.messages import listed, quoted
from inregion.readers.records import Column

NUMBERED_COLUMNS = "column"  # tells apart the rows that came from counts1, counts2 and so on
BLOCKS = "text-block"  # tells apart the rows between blank lines, comments or repeated headers
_MOST_PARTS = 6  # into which commas or plus signs may cut a name
_PARTY = r"(?:[a-z]|\d+|(?:q|qubit|photon|ion|party|arm) (?:\d+|[a-z])|alice|bob|charlie|signal|idler)"
_NUMBER = r"(?:n|num|no|nr|number|number of|total)"
_SERIAL = r"(?: (?:no|nr|num|number|id|index|idx|name|\d+))?"
_COUNTS = r"(?:counts?|cnts?|cts|clicks|events|hits|occurrences|detections)"
_PATTERNS = {
    "count": rf"(?:raw |measured |observed |photon |{_NUMBER} ?)?(?:{_COUNTS}|coinc\w*(?: {_COUNTS})?|cc)"
    r"(?: raw)?|n",
    "rate": rf"(?:raw )?(?:(?:{_COUNTS}|coinc\w*|cc) ?)?(?:rates?|per s|per sec|per second)|cps",
    "shots": rf"(?:{_NUMBER} ?)?(?:shots|trials|repetitions|reps|attempts|pulses|samples)(?: total)?",
    "time": r"(?:(?:int|integration|acq|acquisition|exposure|exp|meas|measurement|measuring|count|counting"
    r"|collection|accumulation|dwell|live|total) ?)?(?:time|duration)s?(?: in)?(?: (?:s|sec|seconds|ms|min))?"
    r"|exposures?(?: (?:s|ms))?|seconds|acq|integration|t (?:int|acq|meas|s|ms)",
    "background": rf"(?:mean |{_NUMBER} )?(?:backgrounds?|bg|bkg|bkgd|accidentals?)"
    rf"(?: (?:{_COUNTS}|coinc\w*|mean|rate|per s|hz|cps))?",
    "expectation": r"(?:pauli )?(?:expectations?|expect|exp ?vals?|ev|correlations?|correlator|mean)"
    r"(?: values?)?|exp value",
    "probability": r"p|prob|probs|probabilit(?:y|ies)|populations?|pop|fraction|percent(?:age)?"
    r"|rel(?:ative)? freq(?:uency)?",
    "outcome": rf"(?:{_PARTY} (?:s )?|meas\w* )?(?:outcomes?|results?|bits?|bit ?strings?|out|parity|sign"
    rf"|eigenvalue|readout)(?: {_PARTY})?",
    "projector": r"projectors?|projections?|proj|measurements?|meas|analy[sz]ers?|output(?: state)?",
    "basis": r"bas[ie]s|settings?|paulis?(?: string)?|observables?|operators?|meas\w* (?:basis|setting)",
    "qwp": r"(?:.* )?(?:qwp\w*|quarter\w*|(?:λ|lambda|l) 4)(?: .*)?",
    "hwp": r"(?:.* )?(?:hwp\w*|half\w*|(?:λ|lambda|l) 2)(?: .*)?",
    "singles": r"(?:.* )?(?:singles?|einzel\w*)(?: .*)?|s ?[ab12si]",
    "window": r"(?:(?:coinc\w*|cc|time|timing) ?)?(?:window|tau)(?: ?(?:width|size|length))?(?: in)?"
    r"(?: [mµμunp]?s)?",
    # These name no role, but tell how a column may be treated.
    "party": _PARTY,
    "input": rf"(?:{_PARTY} )?(?:prep|prepared|preparations?|inputs?|in|initial|init|p idx|sent|eingang)"
    rf"(?: (?:states?|basis|pol\w*|label|idx|index))?(?: {_PARTY})?|(?:state|pol\w*) (?:in|prep\w*)",
    "any input": r"(?:.* )?(?:in|inputs?|preps?|prepared|preparations?|init|initial|incident)(?: .*)?",
    "any output": r"(?:.* )?(?:out|outputs?|meas|measured)(?: .*)?",
    "gate": rf"(?:gate|process|operation|unitary){_SERIAL}",
    "state": r"states?",
    "intended": r"ideal|true|expected",
    "observed": r"(?:read|observed|measured|detected)(?: as| state)?",
    "sample": rf"(?:samples?|pump(?: pol\w*)?|source|target|device|dataset|label|detector|channel){_SERIAL}",
    "repetition": rf"(?:run|repeat|repetition|rep|job|trial|replicate|iteration|round|cycle){_SERIAL}",
    "index": r"(?:(?:shot|row|line|event|entry|meas|measurement|running) )?(?:no|nr|num|number|id|index|idx)"
    r"|shot|row|line|event|entry|i|step|point|serial|order|lfd(?: nr)?|unnamed \d+|",
    "clock": r"(?:.* )?(?:time ?stamp|date|datetime|clock|time of day|time ?tag)(?: .*)?",
    "date": r"(?:.* )?date(?:time)?(?: .*)?",
    "mean": r"(?:.* )?(?:mean|average|avg|ave|mittel\w*)(?: .*)?",
    "uncertainty": r"(?:.* )?(?:uncert\w*|unc|err|errors?|errorbars?|std\w*|sd|sem|sigma|σ\w*|deviation"
    r"|variance|fehler|unsicherheit|incertitude|(?:δ|d|delta) ?(?:n|cc|counts?))(?: .*)?",
    "surroundings": r"(?:.* )?(?:temperature|humidity)(?: .*)?",
    "not counts": r".*(?:probab|percent|normali|\brate|\bhz\b|\bcps\b|per s(?:ec|econd)?\b).*",
    "net counts": r".*(?:\bnet\b|corrected|subtracted).*",
    "other counts": r".*(?:single|\bcounts\b|\bnet\b|expected|theor|\bfit|error|\bstd|sigma|deviation).*",
    "summary": r"(?:total|sum|average|avg|mean|std|stdev|sd|error)(?: counts?| dev)?",
    "start": r"(?:.* )?(?:start|begin)\w*(?: .*)?",
    "end": r"(?:.* )?(?:stop|end|finish)\w*(?: .*)?",
    "noise": r".*(?:accident|background|\bdark|\bacc\b|\bnoise).*",
}
_PER_TIME = re.compile(r"hz\b|cps\b|(?:/|per ) ?(?:s|sec|second|ms|min)\b|\bs\^?-1|s⁻¹", re.IGNORECASE)


@lru_cache(maxsize=2**12)
def words(name: str) -> str:
    """In lower case, without a unit in brackets: 'AcqTime_2 [s]' is 'acq time 2'."""
    bare = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*?[)\]]", " ", name[:200]))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", bare.lower()))


def sounds_like(name: str, *kinds: str) -> bool:
    return any(re.fullmatch(_PATTERNS[kind], words(name)) for kind in kinds)


def edges_of(corner: str) -> list[str]:
    """What the corner of a matrix calls its rows, and perhaps its columns, as in/out does."""
    return [part.strip() for part in re.split(r"[\\/]", corner)]


def names_inputs(name: str) -> bool:
    """In the table of a process, where a name such as control_in is enough."""
    return sounds_like(edges_of(name)[0], "input", "any input")


def is_input_among(name: str, names: Iterable[str]) -> bool:
    """By its name alone, or as control_in is beside control_out."""
    return sounds_like(name, "input") or (
        sounds_like(name, "any input") and any(sounds_like(other, "any output") for other in names)
    )


def is_unnamed(column: Column) -> bool:
    return bool(re.fullmatch(r"column \d+", column.name))


def is_uncertainty(name: str) -> bool:
    return sounds_like(re.sub(r"[()\[\]]", " ", name), "uncertainty") or "±" in name or "+/-" in name


def is_per_time(name: str) -> bool:
    return bool(_PER_TIME.search(name)) or "rate" in words(name).split()


def find_columns(columns: Sequence[Column], names: Sequence[str], keyword: str) -> list[Column]:
    """The columns that the user named. A name that the splitting of a list cut in two is found as well."""
    found: list[Column] = []
    while names:
        for parts, mark in product(range(min(len(names), _MOST_PARTS), 0, -1), ",+"):
            if called := _called(columns, mark.join(names[:parts])):
                break
        else:
            choices = listed(column.name for column in columns)
            remedy = f"choose among {choices}" if choices else "these data have none, so leave it out"
            raise InputError(f"{keyword} names {quoted(names[0])}, which is not a spare column; {remedy}")
        found, names = found + called, names[parts:]
    return found


def _called(columns: Sequence[Column], name: str) -> list[Column]:
    def squeezed(text: str) -> str:
        """Without blanks and case, and blind to letters that an unknown code page may have spoilt."""
        return re.sub("\N{REPLACEMENT CHARACTER}..|[^ -~]", "?", "".join(text.lower().split()))

    alike = [column for column in columns if squeezed(column.name) in (squeezed(name), f"column{name}")]
    return [column for column in columns if column.name == name] or alike * (len(alike) == 1)

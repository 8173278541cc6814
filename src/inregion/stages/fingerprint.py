"""A hash of what a module and all its imports do, blind to comments, docstrings and layout."""

import ast
import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
PLANNED_AT = "INREGION_PLANNED_AT"  # the environment variable in which a run tells its jobs when it began
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def modules_of(stage: str, figure: str | None = None) -> list[str]:
    """The code that a job runs, less what that imports."""
    return [f"inregion.stages.{stage}", *([f"inregion.paper.figures.{figure}"] if figure else [])]


def fingerprint(modules: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for module in sorted(imported_by(modules)):
        digest.update(f"{module}\n{_read(module)[0]}\n".encode())
    return digest.hexdigest()[:16]


def edited_since_planning() -> bool:
    """Much cheaper than a fingerprint. False for a command that Snakemake did not start."""
    planned = float(os.environ.get(PLANNED_AT, "inf"))
    sources = (path for path in PACKAGE.glob("*/**/*.*") if path.suffix != ".pyc")
    return any(path.stat().st_mtime >= planned for path in (*sources, *PACKAGE.glob("*.py")))


def meaning(node: object) -> object:
    """A syntax tree as nested lists. Without its empty fields, it is the same under every Python."""
    if isinstance(node, list):
        return [meaning(item) for item in node]
    if not isinstance(node, ast.AST):
        return node
    filled = ((name, value) for name, value in ast.iter_fields(node) if value is not None and value != [])
    return [type(node).__name__, *([name, meaning(value)] for name, value in filled)]


def imported_by(modules: Iterable[str]) -> set[str]:
    """The modules, and every module of this package that they import, directly or not."""
    found: set[str] = set()
    waiting = set(modules)
    while waiting:
        module = waiting.pop()
        found.add(module)
        waiting |= _read(module)[1] - found
    return found


@cache
def _source(module: str) -> Path | None:
    package, *parts = module.split(".")
    # A new version number alone changes no result.
    if package != PACKAGE.name or parts == ["version"]:
        return None
    candidates = (PACKAGE.joinpath(*parts, "__init__.py"), PACKAGE.joinpath(*parts).with_suffix(".py"))
    return next((path for path in candidates if path.is_file()), None)


@cache
def _read(module: str) -> tuple[str, frozenset[str]]:
    """A module's meaning as text, and the modules of this package that it imports."""
    path = _source(module)
    if path is None:
        raise ModuleNotFoundError(f"No module named {module!r}")
    tree = ast.parse(path.read_bytes(), path)
    nodes = list(ast.walk(tree))
    for node in nodes:
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node) is not None:
            del node.body[0]
    imports = {name for node in nodes for name in _named_modules(node, path) if _source(name)}
    return "\n".join([ascii(meaning(tree)), *_resource_lines(nodes, path.parent)]), frozenset(imports)


def _named_modules(node: ast.AST, path: Path) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        parent = path.parents[node.level - 1].relative_to(PACKAGE.parent).parts if node.level else ()
        origin = ".".join([*parent, *filter(None, [node.module])])
        yield origin
        yield from (f"{origin}.{alias.name}" for alias in node.names)


def _resource_lines(nodes: Iterable[ast.AST], folder: Path) -> Iterator[str]:
    """The style sheets and templates beside a module that names one, which belong to its code."""
    texts = (node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    if any(re.fullmatch(r"[\w.]+\.(mplstyle|jinja|tex)", text) for text in texts):
        for path in sorted(folder.iterdir()):
            if path.suffix == ".mplstyle":
                lines = map(str.strip, path.read_text("utf-8").splitlines())
                yield from sorted(line for line in lines if line and not line.startswith("#"))
            elif path.suffix in (".jinja", ".css", ".tex"):
                yield path.read_text("utf-8")

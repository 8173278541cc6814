"""A hash of what a module and all its imports do, blind to comments, docstrings and layout."""

import ast
import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def fingerprint(modules: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for module in sorted(imported_by(modules)):
        digest.update(f"{module}\n{_read(module)[0]}\n".encode())
    return digest.hexdigest()


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def imported_by(modules: Iterable[str]) -> set[str]:
    """The modules, and every module of this package that they import, directly or not."""
    found: set[str] = set()
    waiting = set(modules)
    while waiting:
        module = waiting.pop()
        found.add(module)
        waiting |= _read(module)[1] - found
    return found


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
    return "\n".join([ast.unparse(tree), *_style_lines(nodes, path.parent)]), frozenset(imports)


def _named_modules(node: ast.AST, path: Path) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        parent = path.parents[node.level - 1].relative_to(PACKAGE.parent).parts if node.level else ()
        origin = ".".join([*parent, *filter(None, [node.module])])
        yield origin
        yield from (f"{origin}.{alias.name}" for alias in node.names)


def _style_lines(nodes: Iterable[ast.AST], folder: Path) -> Iterator[str]:
    """The settings of each style sheet that a module names, which belong to its code."""
    for node in nodes:
        if isinstance(node, ast.Constant) and re.fullmatch(r"\w+\.mplstyle", str(node.value)):
            lines = map(str.strip, (folder / str(node.value)).read_text("utf-8").splitlines())
            yield from sorted(line for line in lines if line and not line.startswith("#"))

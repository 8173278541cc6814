"""One job of the workflow: its settings, its files, and the record of them that its outputs carry."""

import hashlib
import json
import os
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from inregion.storage.atomic import partial_name, replacing
from inregion.storage.keys import digests

if TYPE_CHECKING:
    import xarray as xr

Chosen = TypeVar("Chosen")


class Job:
    def __init__(self, settings: dict[str, Any], files: dict[str, list[Path]]) -> None:
        self.settings, self.files = settings, files
        self.code = settings.pop("code", "")  # the fingerprint of the code when the run was planned
        self.batch = settings.pop("batch", "")  # no setting, since it changes no number
        self._inherited: dict[str, Any] = {}
        self._input_keys: dict[str, None] = {}  # an ordered set
        # Made first of all: the next run deletes it, so that the orphan of a killed run cannot write.
        self.scratch = files["out"][0].with_name(partial_name())
        self.scratch.mkdir(parents=True)

    def pick(self, kind: type[Chosen], **defaults: Any) -> Chosen:
        """An instance of a dataclass, from those settings that are its fields."""
        names = {field.name for field in fields(kind)}  # type: ignore[arg-type]
        return kind(**defaults | {name: value for name, value in self.settings.items() if name in names})

    def read(self, kind: str) -> "xr.Dataset":
        (dataset,) = self.read_all(kind)
        return dataset

    def read_all(self, kind: str) -> "list[xr.Dataset]":
        from inregion.storage import netcdf  # schematics are spared the import of xarray

        datasets = [netcdf.read(path, kind) for path in self.files[kind]]
        for dataset in datasets:
            self._inherited |= json.loads(dataset.attrs["settings"])
            self._input_keys[dataset.attrs.get("key", "")] = None
        return datasets

    def users_files(self, role: str) -> list[Path]:
        """Their digests are stored, to reveal a file that is later replaced by one with an older date."""
        if paths := self.files.get(role, []):
            self.settings[f"{role}_sha256"] = digests(paths)
        return paths

    @property
    def key(self) -> str:
        """Names the settings, the code and the inputs read so far, but no path and no batch."""
        made_from = json.dumps([self.settings, self.code, list(self._input_keys)], sort_keys=True)
        return hashlib.sha256(made_from.encode()).hexdigest()

    def write(self, kind: str, dataset: "xr.Dataset") -> "xr.Dataset":
        """Returns it as it was stored."""
        from inregion.storage import netcdf

        (path,), settings = self.files["out"], self._inherited | self.settings
        stamped = netcdf.stamped(dataset, kind, settings.get("seed", 0), settings).assign_attrs(key=self.key)
        netcdf.write(stamped, path, self.scratch)
        print(f"Wrote {path}")
        return stamped

    def write_bytes(self, path: Path, content: bytes) -> None:
        with replacing(path, self.scratch) as temporary:
            temporary.write_bytes(content)
        print(f"Wrote {path}")


def located(text: str, files: list[Path]) -> str:
    """The path of the input that the text names, which in a module has a prefix; or else the text."""
    given = Path(os.path.normpath(text)).expanduser()
    named = [path for path in files if path.parts[-len(given.parts) :] == given.parts]
    return text if not named or Path(text) in named else str(min(named, key=lambda path: len(path.parts)))

"""A program written against a release keeps working. The JSON files list what each had: never edit them."""

import dataclasses
import inspect
import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from shared_files import ROOT

import inregion
from inregion.cli.main import main
from inregion.workflow import config

RELEASES = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("surface_*.json")}
EXAMPLE = ROOT / "examples" / "counts.csv"


def released(part):
    entries = {entry for release in RELEASES.values() for entry in release.get(part, ())}
    assert entries
    return entries


def variables_of(result):
    return {f"{name}({','.join(each.dims)})" for name, each in result.variables.items()}


def nested_keys(mapping, prefix=""):
    for key, value in mapping.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from nested_keys(value, f"{prefix}{key}.")


def test_the_names_are_there_and_listed():
    assert released("names") <= set(inregion.__all__) == set(dir(inregion))
    assert all(getattr(inregion, name) for name in inregion.__all__)


@pytest.mark.parametrize(
    ("release", "name"), [(each, name) for each in sorted(RELEASES) for name in RELEASES[each]["parameters"]]
)
def test_parameters_keep_their_order_and_defaults(release, name):
    now = [
        f"{each.name}:{each.kind.name}:{'' if each.default is each.empty else repr(each.default)}"
        for each in inspect.signature(getattr(inregion, name)).parameters.values()
    ]
    then = RELEASES[release]["parameters"][name]
    assert [each for each in now if each in then] == then
    assert all(":KEYWORD_ONLY:" in each and not each.endswith(":") for each in set(now) - set(then))


@pytest.mark.parametrize(
    ("command", "part"), [("certify", "flags"), ("compare", "compare flags"), ("plan", "plan flags")]
)
def test_a_command_keeps_its_flags(capsys, command, part):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    listed = re.findall(r"^  (?:-h, )?(--[a-z-]+)", capsys.readouterr().out, re.MULTILINE)
    assert released(part) <= set(listed)


def test_a_comparison_keeps_its_variables_attributes_and_json_keys(capsys):
    files = [str(EXAMPLE), str(EXAMPLE.with_name("misread.csv"))]
    result = inregion.compare(*files, target="Bell")
    assert released("compare variables") <= variables_of(result)
    assert released("compare attributes") <= set(result.attrs)
    assert main(["compare", *files, "--target=Bell", "--json"]) == 0
    assert released("compare json") <= set(nested_keys(json.loads(capsys.readouterr().out)))


def test_a_plan_keeps_its_columns_and_attributes():
    table = inregion.plan(EXAMPLE, target="Bell", error=0.01)
    assert released("plan columns") == set(table.columns)
    assert released("plan attributes") <= set(nested_keys(table.attrs))


def test_the_config_keeps_its_keys():
    for release in RELEASES.values():
        for section, keys in release.get("config", {}).items():
            assert set(keys) <= getattr(config, section).model_fields.keys()


def test_a_result_keeps_its_variables_attributes_and_json_keys(tmp_path, capsys):
    flags = ["--target=Bell", "--json", "--target-error=0.1", "--cores=1"]
    assert main(["certify", str(EXAMPLE), "--out", str(tmp_path), *flags]) == 0
    result = xr.load_dataset(tmp_path / "region.nc")
    assert released("variables") <= variables_of(result)
    assert released("attributes") <= set(result.attrs)
    assert released("json") <= set(nested_keys(json.loads(capsys.readouterr().out)))


def test_count_data_are_still_a_frozen_dataclass_of_arrays():
    data = inregion.load(EXAMPLE)
    assert data.effects.shape == (36, 4, 4)
    rebuilt = inregion.CountData(effects=data.effects, counts=data.counts, setting=data.setting)
    doubled = dataclasses.replace(data, counts=2 * data.counts)
    assert doubled.copies == 2 * data.copies
    state = np.diag([0.4, 0.3, 0.2, 0.1])
    for each in (rebuilt, doubled, pickle.loads(pickle.dumps(data))):
        np.testing.assert_allclose(each.probabilities(state), data.probabilities(state), atol=1e-15)
        np.testing.assert_allclose(each.setting_sums(each.effects), [np.eye(4)] * 9, atol=1e-15)
    with pytest.raises(dataclasses.FrozenInstanceError):
        data.counts = None

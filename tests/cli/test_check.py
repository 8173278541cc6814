"""`inregion check`, and the flags that say what a file holds."""

import json
import re

from count_files import saved, table_text
from shared_files import ROOT

from inregion.cli.main import main

QUTRIT = {"0": [1, 0, 0], "1": [0, 1, 0], "2": [0, 0, 1]} | {
    f"{name}{a}{b}": [1 if level == a else phase if level == b else 0 for level in range(3)]
    for name, phase in (("p", 1), ("q", "1j"))
    for a, b in ((0, 1), (0, 2), (1, 2))
}


def check(capsys, *arguments):
    return main(["check", *map(str, arguments)]), *capsys.readouterr()


def test_it_says_how_a_file_is_read(tmp_path, capsys):
    rows = [["basis", "note\x1b[2J", "0", "1"], ["X", "ok", 0.6, 0.4], ["Z", "ok", 0.8, 0.2]]
    status, out, _ = check(capsys, saved(tmp_path, table_text(rows)), "--shots", "1e3")
    assert status == 0 and "\x1b" not in out
    for line in (
        "probability +'0', '1'",
        "no role +'note",
        "1 qubit",
        "counts +2,000",
        "3 of 4 dim",
        "1,000 shots",
    ):
        assert re.search(line, out)


def test_it_describes_each_state_of_a_series_and_fails_on_a_refusal(capsys):
    file = ROOT / "examples" / "delays.csv"
    status, out, _ = check(capsys, file, "--by", "delay")
    assert status == 0 and out.count("delays.csv, state") == out.count("16 of 16") > 1
    status, out, error = check(capsys, file)
    assert (status, out) == (1, "") and "--by delay" in error


def test_two_qutrits_are_certified(tmp_path, command, no_pages):
    rows = [["Alice", "Bob", "counts"], *([a, b, 500] for a in QUTRIT for b in QUTRIT)]
    alphabet = saved(tmp_path, json.dumps(QUTRIT), "alphabet.json")
    file = saved(tmp_path, table_text(rows))
    status, out, _ = command(
        file, "--alphabet", alphabet, "--fast", "--json", "--target", "mixed", "--out", tmp_path / "out"
    )
    found = json.loads(out)
    assert status == 0 and found["subsystems"] == [3, 3] and found["quantities"]["fidelity"]["upper"] > 0.99

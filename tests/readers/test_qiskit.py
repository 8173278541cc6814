import json

import pytest
from count_files import basis_arrays, basis_rows, qiskit_entries, same_likelihood, saved
from hypothesis import given, settings
from hypothesis import strategies as st

from inregion import InputError, load

ROWS = basis_rows(3)


def test_list_and_file_agree_with_arrays(tmp_path):
    entries = qiskit_entries(ROWS)
    assert same_likelihood(load(entries), basis_arrays(ROWS))
    assert same_likelihood(load(saved(tmp_path, json.dumps(entries))), basis_arrays(ROWS))


@settings(derandomize=True, database=None, deadline=None, max_examples=25)
@given(order=st.permutations(range(5)), gap=st.integers(0, 4), hexadecimal=st.booleans())
def test_other_bits_are_summed_over_and_repeats_add_up(order, gap, hexadecimal):
    entries = []
    for entry in qiskit_entries(ROWS):
        counts = {}
        for outcome, count in entry["counts"].items():
            for spare, share in (("01", count // 3), ("10", count - count // 3)):
                value = sum(
                    int(bit) << place for bit, place in zip(outcome[::-1] + spare, order, strict=True)
                )
                bits = f"{value:05b}"
                counts[hex(value) if hexadecimal else f"{bits[:gap]} {bits[gap:]}"] = share
        entries.append(
            {"counts": counts, "metadata": entry["metadata"] | {"clbits": order[:3], "cond_clbits": None}}
        )
    assert same_likelihood(load(entries * 2), basis_arrays([[*row[:2], 2 * row[2]] for row in ROWS]))


@pytest.mark.parametrize(
    ("counts", "metadata", "message"),
    [
        ({"000": -1}, {}, "outcome '000': the count -1 is negative"),
        ({"00": 1}, {}, "outcome '00': this does not hold bit 2"),
        ({}, {"p_idx": [0]}, "p_idx marks process tomography"),
        ({}, {"m_idx": [0, 1, 3]}, "m_idx holds 3"),
        ({}, {"m_idx": [0] * 40}, "40 qubits are outside the limit"),
        ({}, {"m_idx": [0], "clbits": [0]}, "mixed dimensions"),
        ({}, {"clbits": [0, 0, 1]}, "clbits must name a different bit"),
        ({}, {"clbits": None}, "the metadata have no list of indices 'clbits'"),
    ],
)
def test_faults_are_named(counts, metadata, message):
    entries = qiskit_entries(ROWS)
    entries[1]["counts"] |= counts
    entries[1]["metadata"] |= metadata
    with pytest.raises(InputError, match=f"entry 2: {message}"):
        load(entries)

"""Public laboratory files, against an independent reading of each."""

import numpy as np
import pytest
from count_files import same_likelihood
from shared_files import SHARED, needs_shared

from inregion import load

pytestmark = needs_shared
DATA = SHARED / "data"


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("james2001/transcribed.csv", {"circular": "minus"}),
        ("photon_16/example.xlsx", {"circular": "minus"}),
        ("kwiat_eval/pythoneval_video.txt", {}),
        ("kwiat_two_detectors/bell_psi_data.txt", {}),
        ("kwiat_two_detectors/bell_psi_data.txt", {"conf": DATA / "kwiat_two_detectors/bell_psi_conf.txt"}),
        ("spdc_36/counts.csv", {}),
        ("tomographer/thedata.mat", {}),
    ],
)
def test_original_file_has_the_reference_likelihood(name, options):
    data, reference = load(DATA / name, **options), load((DATA / name).with_name("canonical.npz"))
    assert same_likelihood(data, reference)
    assert np.array_equal(data.setting, reference.setting)
    assert not same_likelihood(load((data.effects.conj(), data.counts, data.setting)), reference)


@pytest.mark.parametrize(
    ("name", "conf", "shape", "settings"),
    [
        ("kwiat_formats/1_qubit_example.json", None, (6, 2, 2), 1),
        ("kwiat_formats/bell_state_example.json", None, (36, 4, 4), 1),
        ("kwiat_formats/2n_detector_example.json", None, (36, 4, 4), 9),
        ("kwiat_formats/crosstalk_inefficiency_example.json", None, (36, 4, 4), 9),
        ("kwiat_formats/website_data_0.txt", DATA / "kwiat_formats/website_conf_0.txt", (6, 2, 2), 1),
        ("ion_3q/canonical.npz", None, (216, 8, 8), 27),
        ("rigetti_bell/canonical.npz", None, (30, 4, 4), 15),
    ],
)
def test_other_samples_load(name, conf, shape, settings):
    data = load(DATA / name, conf=conf)
    assert (data.effects.shape, data.setting.max() + 1) == (shape, settings)

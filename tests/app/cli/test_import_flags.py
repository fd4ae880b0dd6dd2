import json

import numpy as np

import seismic_files
from moveout.earth.depth import depth_panel, values_along


def test_flags_give_a_component_and_a_split_spread_of_unnumbered_shots(run, tmp_path):
    (tmp_path / "raw.sgy").write_bytes(
        seismic_files.segy(seismic_files.tagged(72), {"kind": np.tile((12, 13, 14), 24)})
    )
    flags = "--component in-line --spread -150,50,50 --spread-gap 200 --channels 6"
    facts = json.loads(run(f"info --json {flags}", tmp_path / "raw.sgy").out)
    assert (facts["offset_min"], facts["offset_max"]) == (-150, 250)
    assert not any("component" in warning for warning in facts["warnings"])


def test_flags_give_the_shape_of_a_bare_grid(run, segy, tmp_path):
    z = 10.0 * np.arange(81)
    np.tile(1.5 + z / 1000, (40, 1)).astype(">f4").tofile(tmp_path / "v.bin")
    flags = "--model-depths 81 --model-depth-step 10 --model-column-step 100 --model-first-depth 50"
    said = run(f"model {flags}", segy, "--velocity", tmp_path / "v.bin", "-o", tmp_path / "v.npz")
    assert "read as km/s" in said.err
    with np.load(tmp_path / "v.npz") as written:
        model = depth_panel(written["velocity"].T, written["y"], written["z"])
    np.testing.assert_allclose(values_along(model, 500, 50 + z), 1500 + z, rtol=1e-4)

"""The notebook runs in a real Jupyter kernel, draws its results, and finds the pocket."""

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from manual import ROOT

KEEP_THE_IMAGES = (
    "np.savez('images', y=image.across.values, z=image.down.values, a=sagging, b=image)"
)


@pytest.mark.slow
def test_the_notebook_goes_from_a_file_to_a_flat_depth_image(tmp_path):
    notebook = nbformat.read(ROOT / "docs/from-file-to-depth.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(KEEP_THE_IMAGES))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [one.get("data", {}) for cell in notebook.cells for one in cell.get("outputs", [])]
    assert sum("image/png" in one for one in shown) == 8
    assert max(len(one.get("text/plain", "")) for one in shown) < 500

    found = np.load(tmp_path / "images.npz")
    y, z = found["y"], found["z"]
    near = np.abs(z - 900) < 80
    sagging, flat = (
        z[near][np.abs(found[one][abs(y - 3500) < 1200][:, near]).argmax(axis=1)] for one in "ab"
    )
    assert np.median(flat) == pytest.approx(900, rel=0.02)
    assert np.ptp(flat) <= np.ptp(sagging) / 2

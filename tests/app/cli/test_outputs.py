import json
from dataclasses import replace
from pathlib import Path

import pytest

from moveout import MoveoutError, load_project, save_project


def test_the_model_file_of_a_project_is_an_input(run, refusal, segy, with_horizons, tmp_path):
    model, project = tmp_path / "model.npz", load_project(with_horizons)
    layers = replace(project.work.layers, file=str(model))
    project = replace(project, work=replace(project.work, layers=layers))
    save_project("a.moveout", project)
    assert not project.missing
    run("info a.moveout")
    model.write_text("a model")
    assert "one of the inputs" in refusal("invert a.moveout -o model.npz")
    assert "one of the inputs" in refusal("migrate", segy, "--velocity a.moveout -o model.npz")
    with pytest.raises(MoveoutError, match="one of the inputs"):
        save_project(model, project)


@pytest.mark.slow
def test_a_replaced_project_is_kept_once_and_its_copy_never_overwritten(run, segy, with_horizons):
    other, command = Path("other.moveout"), ("horizons", segy, "--time 0.5 -o other.moveout")
    first = with_horizons.read_bytes()
    for old, number in ((first, 1), (first + b" ", 2), (first, 1)):
        other.write_bytes(old)
        assert f"kept as other.old-{number}.moveout" in run(*command).err
        assert Path(f"other.old-{number}.moveout").read_bytes() == old
    assert "kept as" not in run(*command).err
    assert len(list(Path().iterdir())) == 3


def test_a_newer_project_is_never_replaced(refusal, segy, with_horizons):
    newer = json.dumps(json.loads(with_horizons.read_text()) | {"version": 99})
    Path("other.moveout").write_text(newer)
    assert "format 99" in refusal("horizons", segy, "--time 99 -o other.moveout")
    with pytest.raises(MoveoutError, match="format 99"):
        save_project("other.moveout", load_project(with_horizons))
    assert Path("other.moveout").read_text() == newer

from dataclasses import replace

import pytest

from moveout import MoveoutError, load_project, save_project


def test_the_model_file_of_a_project_is_an_input(run, refusal, line, followed, tmp_path):
    model, project = tmp_path / "model.npz", load_project(followed)
    layers = replace(project.work.layers, file=str(model))
    project = replace(project, work=replace(project.work, layers=layers))
    save_project("a.moveout", project)
    assert not project.missing
    run("info a.moveout")
    model.write_text("a model")
    assert "one of the inputs" in refusal("invert a.moveout -o model.npz")
    assert "one of the inputs" in refusal("migrate", line, "--velocity a.moveout -o model.npz")
    with pytest.raises(MoveoutError, match="one of the inputs"):
        save_project(model, project)

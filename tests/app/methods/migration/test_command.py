import numpy as np
import pytest
import segyio


def depth_of_peak(values, z, near):
    return z[np.where(np.abs(z - near) < 100, np.abs(values), 0).argmax()]


def test_a_model_file_gives_the_image_as_arrays_and_as_segy_in_depth(run, segy):
    np.savez("v.npz", y=[0, 2400], z=[0, 1200], velocity=np.full((2, 2), 2000))
    said = run("migrate", segy, "--velocity v.npz -o image.npz")
    assert "40 shots" in said.out
    assert "Velocity 2000 m/s" in said.err
    image = np.load("image.npz")
    z, values = image["z"], image["values"]
    assert values.shape == (z.size, 94)
    assert image["y"] == pytest.approx(25 * np.arange(94))
    assert [depth_of_peak(values[:, 25], z, near) for near in (500, 900)] == pytest.approx(
        [500, 900], abs=12
    )
    run("migrate", segy, "--velocity v.npz -o image.sgy")
    with segyio.open("image.sgy", ignore_geometry=True) as file:
        assert file.samples == pytest.approx(z)
        assert np.abs(file.trace.raw[:].T - values).max() < 1e-4 * np.abs(values).max()


def test_flags_are_in_the_surveys_unit_and_arrays_in_metres(run, segy):
    flags = "--depth 1000 --depth-step 5 --distance-step 50 --aperture 400 --band 4,8,40,50"
    said = run("migrate", segy, "--unit ft --velocity 2000 -o x.npz --max-dip 40", flags)
    assert "grid 50 ft by 5 ft; aperture 400 ft; band 4-8-40-50 Hz" in said.err
    image = np.load("x.npz")
    assert depth_of_peak(image["values"][:, 12], image["z"], 152) == pytest.approx(152.4, abs=4)


def test_one_shot_has_both_images_and_a_gather_its_flatness(run, segy):
    assert "shot at 975 m" in run("migrate", segy, "--velocity 2000 --shot-at 980 -o s.npz").out
    shot = np.load("s.npz")
    assert 0.8 < np.abs(shot["values"]).max() / np.abs(shot["beta1"]).max() < 1
    for velocity in (2000, 1800):
        run("migrate", segy, f"--velocity {velocity} --gather-at 600 -o {velocity}.npz")
    true, slow = np.load("2000.npz"), np.load("1800.npz")
    assert true["values"].shape == (true["z"].size, true["offset"].size)
    assert true["flatness"] > slow["flatness"] + 0.2


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--velocity 2 -o x.npz", "Give a velocity from"),
        ("--velocity absent.npz -o x.npz", "absent.npz"),
        ("--velocity 2000 -o x.csv", "does not say what to write"),
        ("--velocity 2000 --band 5,10 -o x.npz", "four corners"),
        ("--velocity 2000 --band 50,40,30,20 -o x.npz", "must rise"),
        ("--velocity 2000 --max-dip 120 -o x.npz", "at most 90°"),
        ("--velocity 2000 --aperture nan -o x.npz", "finite"),
        ("--velocity 2000 --gather-at 9000 -o x.npz", "is off line.sgy"),
        ("--velocity 2000 --gather-at 600 -o x.sgy", "does not say what to write"),
        ("--velocity 2000 --gather-at 600 --shot-at 600 -o x.npz", "not both"),
    ],
)
def test_bad_input_is_refused_in_one_line(refusal, segy, flags, message):
    assert message in refusal("migrate", segy, flags)


def test_the_model_is_never_overwritten(refusal, segy):
    np.savez("v.npz", y=[0, 2400], z=[0, 1200], velocity=np.full((2, 2), 2000))
    assert "v.npz" in refusal("migrate", segy, "--velocity v.npz -o v.npz")


def test_velocities_are_scanned_only_for_a_model_that_needs_them(run, segy):
    assert "scanned" in run("pick", segy, "--cmp 40 -o p.moveout").err
    for source in ((segy, "--velocity 2000"), ("p.moveout",)):
        assert "scanned" not in run("migrate", *source, "--gather-at 600 -o x.npz").err

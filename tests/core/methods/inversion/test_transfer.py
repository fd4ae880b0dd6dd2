import numpy as np
import pytest
from scipy import integrate

from moveout import MoveoutError
from moveout.methods.inversion import transfer_function as theory

DEPTH, CABLE = 1650.0, 1600.0


def test_the_transfer_function_matches_the_reference_table():
    k = [0, 0.5, 1, 2, np.pi, 3.3713, 5, 8]
    table = [0.106667, 0.062693, -0.060032, -0.427697, -0.717552, -0.727336, -0.295082, 0.287560]
    assert theory.normalised_transfer(k, 0.4) == pytest.approx(table, abs=1e-6)


@pytest.mark.parametrize("c", [0, 0.4, 3])
def test_it_keeps_its_digits_down_to_zero_wavenumber(c):
    k = np.array([0, 1e-12, 1e-8, 1e-5, 1e-3])
    series = 4 * c / 15 - (2 / 15 + 4 * c / 35) * k**2 + (1 / 105 + c / 126) * k**4
    assert theory.normalised_transfer(k, c) == pytest.approx(series, rel=1e-12, abs=0)


@pytest.mark.parametrize("wavelength", [90, 700, 1200, 5e4, np.inf])
@pytest.mark.parametrize("depth", [0, 400, 1600])
def test_it_is_the_fourier_transform_of_the_impulse_response(wavelength, depth):
    half = theory.effective_cable(depth, DEPTH, CABLE) / 2

    def integrand(y):
        return theory.impulse_response(y, depth, DEPTH, CABLE) * np.cos(2 * np.pi * y / wavelength)

    expected = integrate.quad(integrand, -half, half, epsabs=1e-13, limit=200)[0]
    assert theory.transfer(wavelength, depth, DEPTH, CABLE) == pytest.approx(expected, abs=1e-11)


def test_a_uniform_change_above_the_reflector_passes_unchanged():
    total = integrate.quad(lambda z: theory.transfer(np.inf, z, DEPTH, CABLE), 0, DEPTH)[0]
    assert total == pytest.approx(1)


def test_nothing_outside_the_fan_is_felt():
    assert theory.effective_cable([0, 825, 1650, 2000], DEPTH, CABLE).tolist() == [1600, 800, 0, 0]
    assert not theory.impulse_response([401, -401, 0, 0], [825, 825, 1650, 2e3], DEPTH, CABLE).any()
    assert theory.transfer(1000, 1700, DEPTH, CABLE) == 0


def test_the_resonance_and_the_zeros_are_at_the_reference_wavenumbers():
    assert [theory.resonance(0), theory.resonance(0.4)] == pytest.approx([3.342, 3.371], abs=5e-4)
    assert theory.zeros(0.4) == pytest.approx([0.789, 5.655, 9.030], abs=5e-4)
    assert theory.zeros(0, 2) == pytest.approx([5.763459, 9.095011])  # Those of Bessel's j₂.


def test_the_physical_wavelengths_are_the_strongest_and_the_unseen():
    scan = np.linspace(300, 5000, 4701)
    strongest = scan[np.abs(theory.transfer(scan, 400, DEPTH, CABLE)).argmax()]
    c, width = theory.normalised_cable(DEPTH, CABLE), theory.effective_cable(400, DEPTH, CABLE)
    assert np.pi * width / theory.resonance(c) == pytest.approx(strongest, abs=1)
    blind = np.pi * width / theory.zeros(c)
    assert theory.transfer(blind, 400, DEPTH, CABLE) == pytest.approx([0, 0, 0], abs=1e-12)


@pytest.mark.parametrize("arguments", [(0, 1, 2, 3), (1, 1, 0, 3), (1, 1, 2, np.nan)])
def test_impossible_geometries_are_refused(arguments):
    with pytest.raises(MoveoutError, match="positive"):
        theory.transfer(*arguments)

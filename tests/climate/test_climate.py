import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from fatigue_cli.climate.joint import beaufort_states, copula_states, gaussian_copula
from fatigue_cli.climate.tables import built_in_scatter, built_in_wind
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.climate.wind import WindProfile


@pytest.mark.parametrize("correlation", [0.7, 0, -0.4, 1])
def test_joint_states_keep_both_tables(correlation):
    wind, waves = built_in_wind("imo-global"), built_in_scatter("north-atlantic")
    states = copula_states(wind, waves, correlation, 30)
    assert np.bincount(states.wind, states.probability) == pytest.approx(
        wind.probability[wind.probability > 0], abs=1e-7
    )
    cell = np.searchsorted(waves.hs_m, states.hs_m[0]) * len(waves.tz_s) + np.searchsorted(
        waves.tz_s, states.sea_tz_s[states.sea[0]]
    )
    assert np.bincount(cell, states.probability, waves.probability.size) == pytest.approx(
        waves.probability.ravel(), abs=1e-7
    )


def test_the_copula_equals_scipys():
    joint = gaussian_copula(np.array([0.3, 0.7]), np.array([0.55, 0.4, 0.05]), 0.7)
    assert joint[0, 0] == pytest.approx(
        multivariate_normal(cov=[[1, 0.7], [0.7, 1]]).cdf(norm.ppf([0.3, 0.55])), abs=1e-5
    )


def test_misalignment_has_its_standard_deviation():
    states = copula_states(built_in_wind("imo-global"), built_in_scatter("worldwide"), 0.7, 30)
    off_deg = (states.sea_angles_deg[states.sea[0]] - states.wind_angles_deg[states.wind] + 180) % 360 - 180
    assert np.sqrt(states.probability @ off_deg**2) == pytest.approx(30, rel=0.005)


def test_beaufort_gives_the_height_and_a_lognormal_period():
    states = beaufort_states(built_in_wind("imo-global"), 3.56, 0.15, 0)
    force_6 = states.wind_speeds_m_s[states.wind] == 12.5
    assert set(states.hs_m[0, force_6]) == {3}
    tz_s, weights = states.total_tz_s[force_6], states.probability[force_6]
    assert np.exp(np.average(np.log(tz_s), weights=weights)) == pytest.approx(3.56 * 3**0.5)
    assert np.cov(tz_s, aweights=weights, ddof=0) ** 0.5 / np.average(tz_s, weights=weights) == pytest.approx(
        0.15
    )


@pytest.mark.parametrize("gamma", [1, 3.3])
def test_a_spectrum_has_its_height_and_period(gamma):
    omega = np.linspace(0.05, 60, 200_000)
    m0, m2 = (np.trapezoid(SeaShape(gamma).spectrum(omega, 8) * omega**n, omega) for n in (0, 2))
    assert (4 * m0**0.5, 2 * np.pi * (m0 / m2) ** 0.5) == pytest.approx((1, 8), rel=1e-3)


def test_wind_profiles():
    assert WindProfile().speed_m_s(10, 40) == pytest.approx(10 * 4**0.12)
    assert WindProfile("froya").speed_m_s(20, 40) == pytest.approx(23.16, abs=0.01)

from dataclasses import replace

import numpy as np
import pytest

from analysis.attenuation import echoes, spectra, velocity, wavefields
from analysis.attenuation.picking import pick
from tests.attenuation.models import VELOCITY_M_S, model_vsp, travel_time


def test_one_reflector_goes_to_the_upgoing_field_at_its_two_way_time():
    planted = model_vsp(q=np.inf, depth_m=np.arange(400.0, 1000, 15))
    gather, reflector_s = planted.gather, travel_time(1100.0)
    echo = gather.cut(2 * (planted.time_s - reflector_s), 0, gather.time_s[-1]).traces
    gather = replace(gather, traces=gather.traces - 0.2 * echo)
    picks = pick(gather)
    fields = wavefields.separate(gather, picks, 15)
    stack = wavefields.corridor_stack(fields.upgoing, picks.time_s, 0.15)
    assert fields.upgoing.time_s[np.nanargmin(stack)] == pytest.approx(2 * reflector_s, abs=0.002)
    assert np.nanmin(stack) == pytest.approx(-0.2, abs=0.02)
    assert np.isnan(stack[fields.upgoing.time_s < 2 * planted.time_s[0]]).all()
    late = fields.downgoing.time_s > 0.05
    assert np.abs(fields.downgoing.traces[:, late]).max() < 0.03
    assert np.abs(fields.flattened.traces[:, late]).max() > 0.19


def test_removing_echoes_steadies_picks_and_t_star():
    planted = model_vsp(reflectivity=0.08, dispersion=False, noise=0.002, seed=3)
    first = pick(planted.gather)
    picks, direct = echoes.direct_arrivals(planted.gather, first, np.zeros(81, bool))

    def scatter(flat):
        arrival = spectra.arrival_spectra(flat, *spectra.usual_window_s(picks.period_s), 0.3)
        return np.std(spectra.fit_decay(arrival, 10, 80).t_star_s - planted.t_star_s)

    assert scatter(direct) < scatter(wavefields.flatten(planted.gather, first, 0.3)) / 3
    assert np.std(picks.time_s - planted.time_s) < np.std(first.time_s - planted.time_s) / 2


def test_velocities_of_flat_layers():
    depth_m = np.arange(400.0, 1601, 50)
    time_s = travel_time(depth_m)
    np.testing.assert_allclose(
        velocity.interval_velocity_m_s(depth_m, time_s)[[3, 9, 15, 21]], VELOCITY_M_S
    )
    crossing_s = np.array([700, 300, 300, 300]) / VELOCITY_M_S
    expected = np.sqrt(VELOCITY_M_S**2 @ crossing_s / crossing_s.sum())
    assert velocity.rms_velocity_m_s(depth_m, time_s)[-1] == pytest.approx(expected)


def test_time_that_runs_backwards_gives_no_velocity():
    depth_m, time_s = np.array([100.0, 200, 300, 400]), np.array([0.05, 0.1, 0.04, 0.2])
    assert np.isnan(velocity.interval_velocity_m_s(depth_m, time_s)[1])
    np.testing.assert_allclose(velocity.rms_velocity_m_s(depth_m, time_s), [2e3, 2e3, np.nan, 2e3])

"""The examples' weather: lows that drift east through a westerly. It fits no real sea."""

from pathlib import Path

import numpy as np
import xarray

FOLDER = Path(__file__).parents[1] / "cases/weather"
STEP_H = 3


def weather(days, latitudes, longitudes, seed):
    rng = np.random.default_rng(seed)
    hours = np.arange(0, 24 * days + 1, STEP_H)
    t, north, east = np.meshgrid(hours, latitudes, longitudes, indexing="ij")
    wind = (
        np.full(t.shape, 4.5 + 0j) * np.exp(1j * np.cumsum(rng.normal(0, 0.06, len(hours))))[:, None, None]
        + 2
    )
    for passing_h in np.cumsum(rng.exponential(55, days)) - 100:
        # Each low turns the air anticlockwise, fastest on a ring round its centre.
        offset = (
            0.75 * (east - 180 - rng.uniform(0.3, 0.6) * (t - passing_h)) + 1j * (north - rng.normal(45, 4))
        ) / rng.uniform(3, 6)
        wind += 1j * offset * rng.weibull(2.5) * 11 * np.exp((1 - np.abs(offset) ** 2) / 2)
    # The sea follows the wind within hours, over a swell that remembers it for days.
    sea, swell = np.zeros(t.shape, complex), np.zeros(t.shape)
    for i in range(1, len(hours)):
        sea[i] = 0.65 * sea[i - 1] + 0.35 * 0.017 * wind[i] * np.abs(wind[i])
        swell[i] = 0.94 * swell[i - 1] + 0.06 * (0.6 + 0.4 * np.abs(sea[i]))
    sea[0], swell[0] = sea[1], swell[1]
    hs = np.hypot(np.abs(sea), swell)
    tz = hs / np.hypot(np.abs(sea) / (3.3 * np.sqrt(np.abs(sea)) + 0.5), swell / 9)
    return np.datetime64("2001-01-01T00") + hours, wind, hs, tz, (270 - np.angle(sea, deg=True)) % 360


def main():
    latitudes, longitudes = np.arange(50, 33, -2.0), np.arange(168, 193, 2.0)
    times, wind, hs, tz, waves_deg = (each[::2] for each in weather(120, latitudes, longitudes, 1))
    fields = {
        "u10": (wind.real, "m s**-1", 0.4, 0),
        "v10": (wind.imag, "m s**-1", 0.4, 0),
        "swh": (hs, "m", 0.1, 12),
        "mp2": (tz, "s", 0.1, 12),
        "mwd": (waves_deg, "degree", 2, 180),
    }
    grid = xarray.Dataset(
        {
            name: (("time", "latitude", "longitude"), values, {"units": unit})
            for name, (values, unit, *_) in fields.items()
        },
        {"time": times.astype("M8[ns]"), "latitude": latitudes, "longitude": longitudes},
        {"source": "synthetic, from studies/synthetic_weather.py"},
    )
    packing = {
        name: {"dtype": "int8", "scale_factor": step, "add_offset": middle, "_FillValue": -128, "zlib": True}
        for name, (*_, step, middle) in fields.items()
    }
    grid.to_netcdf(FOLDER / "synthetic_grid.nc", encoding=packing)
    times, *columns = weather(365, [42.0], [180.0], 2)
    rows = [
        "# Synthetic weather, from studies/synthetic_weather.py.",
        "time,wind_speed_m_s,wind_from_deg,hs_m,tz_s,wave_from_deg",
    ]
    for time, wind, hs, tz, waves_deg in zip(times[:-1], *(each.ravel() for each in columns), strict=False):
        wind_deg = (270 - np.angle(wind, deg=True)) % 360
        rows.append(f"{time}:00,{abs(wind):.1f},{wind_deg:.0f},{hs:.2f},{tz:.1f},{waves_deg:.0f}")
    (FOLDER / "synthetic_record.csv").write_text("\n".join(rows) + "\n")

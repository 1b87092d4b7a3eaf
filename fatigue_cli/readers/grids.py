"""Gridded wind and waves, read only where a ship goes."""

from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from fatigue_cli.climate.voyage import Met, time_text
from fatigue_cli.climate.waves import SeaShape
from fatigue_cli.errors import InputError
from fatigue_cli.readers.table import key_of
from fatigue_cli.units import Floats, Ints

_HOURS_TOGETHER = 96
_AXES = {"time": ("time", "valid_time"), "latitude": ("latitude", "lat"), "longitude": ("longitude", "lon")}
_WIND = {
    way: (f"{short}10", f"10{short}", f"{way}_wind", f"{short}-component_of_wind_height_above_ground")
    for way, short in (("eastward", "u"), ("northward", "v"))
}
_HS = ("swh", "VHM0", "sea_surface_wave_significant_height")
# The best for fatigue first.
_PERIODS = {
    "tz": ("mp2", "VTM02"),
    "t1": ("mp1", "VTM01"),
    "t0m1": ("mwp", "VTM10"),
    "tp": ("pp1d", "VTPK", "sea_surface_wave_period_at_variance_spectral_density_maximum"),
}
_FROM = ("mwd", "VMDR", "sea_surface_wave_from_direction")
# The wind sea's height, period and direction, the swell's period and direction, and the kind of period.
_SYSTEMS = (
    ("shww", "mpww", "mdww", "mpts", "mdts", "t0m1"),
    ("VHM0_WW", "VTM01_WW", "VMDR_WW", "VTM01_SW1", "VMDR_SW1", "t1"),
)


class _Field:
    """One variable, interpolated in time and on the map over the corners that are not land."""

    def __init__(self, path: Path, variable: Any, margin: tuple[int, int, int]) -> None:
        self._path, self._margin = path, margin
        dims = [
            next((dim for dim in variable.dims if str(dim).lower() in names), None)
            for names in _AXES.values()
        ]
        if None in dims or variable[dims[0]].dtype.kind != "M":
            raise InputError(
                f"{path}: {variable.name} does not run over time, latitude and longitude; use a regular "
                "grid with dates"
            )
        for dim in set(variable.dims) - set(dims):
            if "height" in str(dim) and 10 not in variable[dim].values:
                raise InputError(f"{path}: has no wind at 10 m; download that level")
            if "height" not in str(dim) and variable.sizes[dim] > 1:
                raise InputError(
                    f"{path}: {variable.name} has {variable.sizes[dim]} values of {dim}; keep one"
                )
            variable = variable.sel({dim: 10}) if "height" in str(dim) else variable.isel({dim: 0})
        self._variable, self._dims = variable.variable, dims
        times, latitudes, longitudes = (variable[dim].values for dim in dims)
        axes = [
            times.astype("M8[s]").astype(float) / 3600,
            latitudes.astype(float),
            np.unwrap(longitudes.astype(float), period=360),
        ]
        self._orders = [np.argsort(axis, kind="stable") for axis in axes]
        self.axes = [axis[order] for axis, order in zip(axes, self._orders, strict=True)]
        if any(len(axis) < 2 or not (np.diff(axis) > 0).all() for axis in self.axes):
            raise InputError(
                f"{path}: needs two or more different times, latitudes and longitudes, none twice"
            )
        east = self.axes[2]
        if 0 < east[0] + 360 - east[-1] < 1.5 * np.diff(east).max():
            self.axes[2], self._orders[2] = (
                np.append(east, east[0] + 360),
                np.append(self._orders[2], self._orders[2][0]),
            )
        self._held: list[Ints] = [np.zeros(0, int)] * 3
        self._values = np.zeros(0)

    def _window(self, cells: Sequence[Ints]) -> list[Ints]:
        """Hold the values round these cells, and return each cell's place among them."""
        needed = [np.unique([cell, cell + 1]) for cell in cells]
        if not all(np.isin(some, held).all() for some, held in zip(needed, self._held, strict=True)):
            widened = (
                some[:, None] + np.arange(-more, more + 1)
                for some, more in zip(needed, self._margin, strict=True)
            )
            self._held = [
                np.unique(np.clip(some, 0, len(axis) - 1))
                for some, axis in zip(widened, self.axes, strict=True)
            ]
            stored = [
                np.unique(order[held], return_inverse=True)
                for order, held in zip(self._orders, self._held, strict=True)
            ]
            # A slice reads far quicker than a list.
            reads = [
                slice(some[0], some[-1] + 1) if some[-1] - some[0] == len(some) - 1 else some
                for some, _ in stored
            ]
            values = (
                self._variable.isel(dict(zip(self._dims, reads, strict=True)))
                .load()
                .transpose(*self._dims)
                .values
            )
            self._values = values[np.ix_(*(place for _, place in stored))]
        return [np.searchsorted(held, cell) for held, cell in zip(self._held, cells, strict=True)]

    def corners(self, time_h: Floats, latitude_deg: Floats, longitude_deg: Floats) -> tuple[Floats, Floats]:
        """Values and weights, by [corner, place]."""
        places = [
            time_h,
            latitude_deg,
            (longitude_deg - self.axes[2][0] + 1e-6) % 360 + self.axes[2][0] - 1e-6,
        ]
        outside = np.any(
            [
                (place < axis[0] - 1e-5) | (place > axis[-1] + 1e-5)
                for place, axis in zip(places, self.axes, strict=True)
            ],
            axis=0,
        )
        if outside.any():
            i, (times, north, east) = outside.argmax(), self.axes
            raise InputError(
                f"{self._path}: covers {time_text(times[0])} to {time_text(times[-1])}, {north[0]:g} to "
                f"{north[-1]:g}° N and {east[0]:g} to "
                f"{east[-1]:g}° E, but the ship is at {latitude_deg[i]:.3f}° N, {longitude_deg[i]:.3f}° E "
                f"on {time_text(time_h[i])}; use a wider hindcast"
            )
        positions = [
            np.interp(place, axis, np.arange(len(axis)))
            for place, axis in zip(places, self.axes, strict=True)
        ]
        cells = [
            np.minimum(position.astype(int), len(axis) - 2)
            for position, axis in zip(positions, self.axes, strict=True)
        ]
        held, shares = self._window(cells), np.subtract(positions, cells)
        steps = np.array(list(product((0, 1), repeat=3)))[..., None]
        return self._values[tuple((held + steps).swapaxes(0, 1))].astype(float), np.where(
            steps, shares, 1 - shares
        ).prod(axis=1)


def _mean(values: Floats, weights: Floats) -> Floats:
    weights = (weights + 1e-12) * ~np.isnan(values)
    total = weights.sum(axis=0)
    return np.where(
        total > 1e-9, (np.nan_to_num(values) * weights).sum(axis=0) / np.maximum(total, 1e-9), np.nan
    )


def _direction_deg(east: Floats, north: Floats, weights: Floats) -> Floats:
    return np.degrees(np.arctan2(_mean(east, weights), _mean(north, weights))) % 360


class Grid:
    """`margin` reads so many more times, latitudes and longitudes each way, for a ship that will stay
    near."""

    def __init__(
        self, sources: Sequence[tuple[Path, Any]], shape: SeaShape, margin: tuple[int, int, int] = (0, 0, 0)
    ) -> None:
        self._sources, self._margin, self.used = sources, margin, list[str]()
        self._wind = [
            self._field(f"the {way} wind at 10 m", names, ("m_s", "m_s_1")) for way, names in _WIND.items()
        ]
        self._hs = self._field("the wave height", _HS, ("m",))
        systems = next((names for names in _SYSTEMS if all(self._find((name,)) for name in names[:5])), None)
        if systems:
            kind = systems[5]
            self._sea_hs, *fields = (self._field(name, (name,)) for name in systems[:5])
        else:
            kind = next((kind for kind, names in _PERIODS.items() if self._find(names)), "tz")
            fields = [
                self._field("a wave period", _PERIODS[kind], ("s",)),
                self._field("the direction that waves come from", _FROM),
            ]
        self._periods, self._directions, self._tz_per = fields[::2], fields[1::2], shape.tz_per(kind)
        every = [*self._wind, self._hs, *fields]
        self.time_h = np.arange(
            np.ceil(max(f.axes[0][0] for f in every)), np.floor(min(f.axes[0][-1] for f in every)) + 1
        )
        if not len(self.time_h):
            raise InputError(
                f"{sources[0][0]}: its wind and waves have no time in common; use files of one period"
            )

    def _find(self, names: Sequence[str]) -> tuple[Path, Any] | None:
        found = (
            (path, variable)
            for name in names
            for path, data in self._sources
            for variable in data.data_vars.values()
            if name in (variable.name, variable.attrs.get("standard_name"))
        )
        return next(found, None)

    def _field(self, what: str, names: Sequence[str], units: Sequence[str] = ()) -> _Field:
        if (found := self._find(names)) is None:
            raise InputError(
                f"{self._sources[0][0]}: has no variable for {what}; it is looked for as {', '.join(names)}"
            )
        path, variable = found
        unit = variable.attrs.get("units")
        if (units and unit and key_of(unit) not in units) or "to_direction" in variable.attrs.get(
            "standard_name", ""
        ):
            raise InputError(
                f"{path}: {variable.name} is in {unit}, or names where waves go; convert it to SI units "
                "and to where they come from"
            )
        self.used.append(str(variable.name))
        return _Field(path, variable, self._margin)

    def sample(
        self, time_h: Floats, latitude_deg: Floats, longitude_deg: Floats, together: int = _HOURS_TOGETHER
    ) -> Met:
        blocks = [slice(i, i + together) for i in range(0, len(time_h), together)]
        parts = [self._sample(time_h[b], latitude_deg[b], longitude_deg[b]) for b in blocks]
        return Met(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))

    def _sample(self, *place: Floats) -> tuple[Floats, ...]:
        (east, weights), (north, _) = (field.corners(*place) for field in self._wind)
        hs_m = _mean(*self._hs.corners(*place))[None]
        if len(self._periods) > 1:
            # All that is not wind sea is swell, however many parts the hindcast splits it into.
            sea_m = np.minimum(_mean(*self._sea_hs.corners(*place)), hs_m[0])
            hs_m = np.array([sea_m, np.sqrt(hs_m[0] ** 2 - sea_m**2)])
        directions = (field.corners(*place) for field in self._directions)
        return (
            # The speed on its own, since a mean of vectors would understate it where the wind veers.
            _mean(np.hypot(east, north), weights),
            _direction_deg(-east, -north, weights),
            hs_m,
            np.array([_mean(*field.corners(*place)) for field in self._periods]) * self._tz_per,
            np.array(
                [_direction_deg(np.sin(np.radians(d)), np.cos(np.radians(d)), w) for d, w in directions]
            ),
        )

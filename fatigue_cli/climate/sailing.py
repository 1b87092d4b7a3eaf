"""A ship's way over the globe: between waypoints, along a track, or seeking wind."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fatigue_cli.climate.voyage import Met, Way, picked
from fatigue_cli.units import HOUR_S, KNOT_M_S, Bools, Floats

EARTH_RADIUS_M = 6_371_000.0
# Slower than this a ship is taken to lie in port, and faster its position is wrong.
_MOORED_M_S, _IMPOSSIBLE_M_S = 1 * KNOT_M_S, 50 * KNOT_M_S
_COURSES_DEG = np.arange(0, 360, 15.0)

# The weather at times, latitudes and longitudes.
Sample = Callable[[Floats, Floats, Floats], Met]


def _vectors(latitude_deg: Floats, longitude_deg: Floats) -> Floats:
    """From the earth's centre, in which the date line is no edge."""
    latitude, longitude = np.radians(latitude_deg), np.radians(longitude_deg)
    return np.stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)],
        axis=-1,
    )


def _position(vectors: Floats) -> tuple[Floats, Floats]:
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def _arcs(first: Floats, second: Floats) -> Floats:
    return np.arctan2(np.linalg.norm(np.cross(first, second), axis=-1), (first * second).sum(axis=-1))


def _course_deg(at: Floats, step: Floats) -> Floats:
    east = np.cross([0, 0, 1], at)
    return np.degrees(np.arctan2((step * east).sum(axis=-1), (step * np.cross(at, east)).sum(axis=-1))) % 360


def _along(marks: Floats, points: Floats, wanted: Floats) -> tuple[Floats, Floats]:
    """Positions on the great circles between points that are reached at `marks`, and the course there."""
    i = np.clip(np.searchsorted(marks, wanted, side="right") - 1, 0, len(marks) - 2)
    share = ((wanted - marks[i]) / np.maximum(np.diff(marks)[i], 1e-12))[:, None]
    arc = np.maximum(_arcs(points[i], points[i + 1]), 1e-9)[:, None]
    at = (np.sin((1 - share) * arc) * points[i] + np.sin(share * arc) * points[i + 1]) / np.sin(arc)
    return at, _course_deg(at, points[i + 1] - points[i])


def back_and_forth(
    latitude_deg: Floats, longitude_deg: Floats, time_h: Floats, speed_m_s: float, port_h: float
) -> Way:
    """The hours at sea."""
    points = _vectors(latitude_deg, longitude_deg)
    marks_h = np.append(0, np.cumsum(_arcs(points[:-1], points[1:]))) * EARTH_RADIUS_M / (speed_m_s * HOUR_S)
    leg, since_h = np.divmod(time_h - time_h[0], max(marks_h[-1] + port_h, 1e-9))
    homeward = leg % 2 == 1
    at, course_deg = _along(marks_h, points, np.where(homeward, marks_h[-1] - since_h, since_h))
    return picked(
        Way(time_h, (course_deg + 180 * homeward) % 360, leg.astype(int), None, *_position(at)),
        since_h < marks_h[-1],
    )


def along_track(
    time_h: Floats, latitude_deg: Floats, longitude_deg: Floats, longest_gap_h: float
) -> tuple[Way, dict[str, int]]:
    """Each whole hour under way, with the course and speed made good in it; and why others were left out."""
    marks_h, first = np.unique(time_h, return_index=True)
    points = _vectors(latitude_deg[first], longitude_deg[first])
    hours = np.arange(np.ceil(marks_h[0]), np.floor(marks_h[-1]))
    before, at, after = (_along(marks_h, points, hours + shift)[0] for shift in (0, 0.5, 1))
    speed_m_s = _arcs(before, after) * EARTH_RADIUS_M / HOUR_S
    in_gap = np.diff(marks_h)[np.searchsorted(marks_h, hours + 0.5) - 1] > longest_gap_h
    moored, jumping = ~in_gap & (speed_m_s < _MOORED_M_S), ~in_gap & (speed_m_s > _IMPOSSIBLE_M_S)
    way = Way(hours + 0.5, _course_deg(at, after - before), np.cumsum(moored), speed_m_s, *_position(at))
    left_out = {"in gaps": in_gap, "under 1 knot, taken as in port": moored, "over 50 knots": jumping}
    return picked(way, ~(in_gap | moored | jumping)), {
        why: int(hours_.sum()) for why, hours_ in left_out.items() if hours_.any()
    }


@dataclass(frozen=True)
class Area:
    south_deg: float
    west_deg: float
    north_deg: float
    east_deg: float

    @property
    def width_deg(self) -> float:
        return (self.east_deg - self.west_deg) % 360

    def holds(self, latitude_deg: Floats, longitude_deg: Floats) -> Bools:
        return (
            (latitude_deg >= self.south_deg)
            & (latitude_deg <= self.north_deg)
            & ((longitude_deg - self.west_deg) % 360 <= self.width_deg)
        )

    def spread(self, time_h: Floats) -> Way:
        """A place and a course for each time, evenly over the area."""
        north, east, course = (np.arange(len(time_h)) * np.sqrt([[2], [3], [5]]) + 0.5) % 1
        low, high = np.sin(np.radians([self.south_deg, self.north_deg]))
        latitude_deg = np.degrees(np.arcsin(low + north * (high - low)))
        return Way(
            time_h,
            360 * course,
            np.zeros(len(time_h), int),
            None,
            latitude_deg,
            self.west_deg + east * self.width_deg,
        )


def navigate(
    sample: Sample,
    gain: Callable[[Met, Floats], Floats],
    area: Area,
    start_deg: tuple[float, float],
    time_h: Floats,
    speed_m_s: float,
    interval_h: int,
    hs_limit_m: float,
) -> Way:
    """Of the courses that stay in the area and at sea, take that of most `gain` among those that keep under
    the limit for this interval and the next; or, where none does, that of the lowest seas. With no course
    open, lie to."""
    ahead_m = speed_m_s * HOUR_S * np.arange(2 * interval_h + 1)
    angle = np.radians(_COURSES_DEG)[:, None]
    latitude_deg, longitude_deg, course_deg = (
        np.full(len(time_h) + 1, start_deg[0], float),
        np.full(len(time_h) + 1, start_deg[1], float),
        np.zeros(len(time_h)),
    )
    for i in range(0, len(time_h), interval_h):
        north = latitude_deg[i] + np.degrees(ahead_m * np.cos(angle) / EARTH_RADIUS_M)
        east = longitude_deg[i] + np.degrees(ahead_m * np.sin(angle) / EARTH_RADIUS_M) / np.cos(
            np.radians((north + latitude_deg[i]) / 2)
        )
        inside = area.holds(north, east)
        times_h = np.broadcast_to(np.minimum(time_h[i] + np.arange(len(ahead_m)), time_h[-1]), north.shape)
        met = sample(times_h[inside], north[inside], east[inside])
        hs_m, gained = np.full(north.shape, np.nan), np.zeros(north.shape)
        hs_m[inside] = np.where(met.complete, met.total_hs_m, np.nan)
        gained[inside] = np.nan_to_num(gain(met, np.broadcast_to(_COURSES_DEG[:, None], north.shape)[inside]))
        is_open = ~np.isnan(hs_m[:, : interval_h + 1].sum(axis=1))
        highest_m = np.where(is_open, np.nan_to_num(hs_m[:, 1:]).max(axis=1), np.inf)
        safe = highest_m <= hs_limit_m
        best = (
            np.where(safe, gained[:, 1 : interval_h + 1].sum(axis=1), -np.inf).argmax()
            if safe.any()
            else highest_m.argmin()
        )
        steps = np.arange(min(interval_h, len(time_h) - i) + 1)
        latitude_deg[i + steps], longitude_deg[i + steps] = (
            each[best, steps * is_open[best]] for each in (north, east)
        )
        course_deg[i : i + interval_h] = _COURSES_DEG[best]
    return Way(time_h, course_deg, np.zeros(len(time_h), int), None, latitude_deg[:-1], longitude_deg[:-1])

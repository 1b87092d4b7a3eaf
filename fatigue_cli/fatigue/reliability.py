"""The probability that damage passes a lognormal resistance, when the damage depends on uncertain inputs.

Inputs are independent standard normal scores here. The few runs of the model fall in independent groups. For
each group, a surface through the other runs is integrated over many quasi-random points, and the group's own
runs correct what the surface gets wrong. So each group's estimate is unbiased, and their spread is the
interval.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.special import logsumexp, ndtri
from scipy.stats import qmc

from fatigue_cli.units import Floats, Ints

GROUPS = 8
# Student's t for that many.
_T95 = 2.365
_CLOUD_POINTS = 2048
_PILOT_SCORE = 1.5
_MOST_AIMS = 3
_FARTHEST_INDEX = 7.0


@dataclass(frozen=True)
class Resistance:
    """Of the logarithm of the design-curve damage at which a weld fails."""

    mean: float
    variance: float

    def score(self, log_damage: Floats, life_share: float = 1, weather: Floats | float = 0) -> Floats:
        """Φ of this is the probability. `weather` is the squared c.o.v. that it gives a whole life's
        damage."""
        variance = np.log1p(weather / life_share)
        margin = log_damage + np.log(life_share) - variance / 2 - self.mean
        return margin / np.sqrt(self.variance + variance)


@dataclass(frozen=True, eq=False)
class Mixture:
    """Equal parts of round normal densities, to draw from in place of the standard one."""

    centres: Floats
    widths: tuple[float, ...]

    def drawn(self, count: int, *key: int) -> tuple[Floats, Floats]:
        """Scores from `count` Sobol points in each part, and their weights. A larger count keeps the
        first."""
        parts, size = self.centres.shape
        levels = [qmc.Sobol(size, seed=np.random.default_rng([*key, i])).random(count) for i in range(parts)]
        normal = ndtri(np.clip(np.stack(levels, axis=1), 1e-12, 1 - 1e-12))
        widths = np.array(self.widths)
        scores = (self.centres + widths[:, None] * normal).reshape(-1, size)
        each = -(((scores[:, None] - self.centres) / widths[:, None]) ** 2).sum(axis=2) / 2
        own = logsumexp(each - size * np.log(widths), axis=1)
        return scores, np.exp(-(scores**2).sum(axis=1) / 2 - own) / count


@dataclass(frozen=True, eq=False)
class Group:
    """A mean over the inputs is a weighted sum over `logs`: the surface on the cloud, and then the model and
    the surface on the group's runs, the last with negative weights."""

    surface: Callable[[Floats], Floats]
    cloud: Floats
    run_scores: Floats
    run_logs: Floats
    weights: Floats
    # The draws of the cloud that follow the inputs' own distribution.
    plain: slice

    def logs(self) -> Floats:
        """By [draw, point]."""
        return np.vstack([self.surface(self.cloud), self.run_logs, self.surface(self.run_scores)])


class Draws:
    """`model` gives the logarithm of damage by [run, point] for scores by [run, input]. `coordinates` turns
    scores into something that it is smooth in."""

    def __init__(
        self, model: Callable[[Floats], Floats], coordinates: Callable[[Floats], Floats], size: int, seed: int
    ) -> None:
        self.model, self.coordinates, self.size, self.seed = model, coordinates, size, seed
        self.pilot = _PILOT_SCORE * np.vstack([np.eye(size), -np.eye(size)])
        self.pilot_logs = model(self.pilot)
        self.aims: Floats = np.zeros((1, size))

    def aim(self, points: Ints, log_damage: Floats, resistance: Resistance) -> None:
        """At the likeliest inputs for a failure of the riskiest points, were their log damage linear."""
        up, down = self.pilot_logs[:, points].reshape(2, self.size, -1)
        slopes = (up - down).T / (2 * _PILOT_SCORE)
        spread = np.sqrt((slopes**2).sum(axis=1) + resistance.variance)
        index = np.clip((resistance.mean - log_damage) / spread, 0, None)
        aims: list[Floats] = []
        for i in np.argsort(index, kind="stable"):
            scores = slopes[i] * min(index[i], _FARTHEST_INDEX) / spread[i]
            is_apart = all(np.linalg.norm(scores - other) > 1 for other in aims)
            if not aims or (is_apart and index[i] < _FARTHEST_INDEX and len(aims) < _MOST_AIMS):
                aims.append(scores)
        self.aims = np.array(aims)

    def runs_for(self, count: int) -> int:
        return GROUPS * count * (1 + len(self.aims))

    def groups(self, count: int) -> list[Group]:
        """`count` is a power of two. A model that remembers its runs need do only the new ones."""
        wide, middle, narrow = 1 + 0.7 / self.size, np.zeros(self.size), (1.0,) * len(self.aims)
        design = Mixture(np.vstack([middle, self.aims]), (wide, *narrow))
        # The early years fail further out.
        centres = np.vstack([middle, middle, self.aims, 1.7 * self.aims])
        cloud = Mixture(centres, (1, 2 * wide - 0.5, *narrow, *narrow))
        drawn = [design.drawn(count, self.seed, 0, k) for k in range(GROUPS)]
        logs = np.split(self.model(np.vstack([scores for scores, _ in drawn])), GROUPS)
        groups = []
        for k, (scores, weights) in enumerate(drawn):
            others = [i for i in range(GROUPS) if i != k]
            surface = self._through(
                np.vstack([self.pilot, *(drawn[i][0] for i in others)]),
                np.vstack([self.pilot_logs, *(logs[i] for i in others)]),
            )
            many, shares = cloud.drawn(_CLOUD_POINTS // min(len(self.aims), 2), self.seed, 1, k)
            weights = np.concatenate([shares / shares.sum(), weights, -weights])
            groups.append(Group(surface, many, scores, logs[k], weights, slice(0, len(many), len(centres))))
        return groups

    def _through(self, scores: Floats, logs: Floats) -> Callable[[Floats], Floats]:
        known = self.coordinates(scores)
        # Where all runs share a coordinate, as with a rare sample, no slope can be fitted in it.
        varied = np.ptp(known, axis=0) > 0
        if not varied.any():
            return lambda wanted: np.tile(logs[0], (len(wanted), 1))
        fitted = RBFInterpolator(known[:, varied], logs, kernel="cubic", smoothing=1e-7)
        return lambda wanted: fitted(self.coordinates(wanted)[:, varied])


def mean_and_interval(estimates: Floats) -> tuple[Floats, Floats]:
    """From one estimate by each group, along the first axis; or from a single exact one."""
    spread = estimates.std(axis=0, ddof=1) if len(estimates) > 1 else 0 * estimates[0]
    return np.clip(estimates.mean(axis=0), 0, 1), _T95 * spread / np.sqrt(GROUPS)


def reliability_index(probability: float) -> float | None:
    return float(-ndtri(probability)) if 0 < probability < 1 else None


def explained_variance(scores: Floats, values: Floats) -> float:
    """Of the mean of `values` at a given score of one input: the numerator of Sobol's first-order index."""
    basis = np.polynomial.hermite_e.hermevander(np.clip(scores, -4, 4), 7)
    return float(np.var(basis @ np.linalg.lstsq(basis, values, rcond=None)[0]))

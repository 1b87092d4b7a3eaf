"""S-N curves in stress ranges: the built-in ones, FAT classes and the user's own."""

import math
import re
import tomllib
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from fatigue_cli.errors import InputError, suggestion
from fatigue_cli.units import Floats

DEFAULT_FAMILY = "DNV-CG-0129/air"
_OWN_KEYS = ("m", "log_a", "m2", "n_knee", "log_a2", "n_cutoff")


class Branch(NamedTuple):
    """A straight piece of a curve: N = 10^log_a / range^m, for low_mpa <= range < high_mpa."""

    m: float
    log_a: float
    low_mpa: float
    high_mpa: float


@dataclass(frozen=True)
class SnCurve:
    """One slope, or two that meet at `n_knee` cycles. Ranges that last beyond `n_cutoff` do no damage."""

    name: str
    m: float
    log_a: float
    m2: float | None = None
    n_knee: float | None = None
    log_a2: float | None = None
    n_cutoff: float | None = None
    thickness_exponent: float = 0.25
    t_ref_mm: float = 25.0
    # Another curve, and the share of the cycles that meet it instead.
    later: tuple["SnCurve", float] | None = None

    def then(self, later: "SnCurve", share: float) -> "SnCurve":
        return replace(
            self, name=f"{self.name}; {later.name} for {share:.0%} of the life", later=(later, share)
        )

    def under_stress_times(self, factor: float) -> "SnCurve":
        """The curve on which a range does the damage that `factor` times it does on this one."""
        shift = math.log10(factor)
        return replace(
            self,
            log_a=self.log_a - self.m * shift,
            log_a2=self.log_a2 and self.m2 and self.log_a2 - self.m2 * shift,
            later=self.later and (self.later[0].under_stress_times(factor), self.later[1]),
        )

    @cached_property
    def layers(self) -> tuple[tuple[Branch, ...], ...]:
        """The branches of each curve that is met, weighted by its share. A cycle's damage is their sum."""
        later, share = self.later or (self, 0)
        parts = (self, 1 - share), (later, share)
        return tuple(
            tuple(b._replace(log_a=b.log_a - math.log10(own)) for b in curve._own_branches())
            for curve, own in parts
            if own
        )

    @property
    def branches(self) -> tuple[Branch, ...]:
        return sum(self.layers, ())

    def _own_branches(self) -> tuple[Branch, ...]:
        """From the highest ranges down."""
        if self.m2 is None or self.n_knee is None:
            return (Branch(self.m, self.log_a, self._cutoff_mpa(self.m, self.log_a), math.inf),)
        knee_mpa = _range_mpa(self.m, self.log_a, self.n_knee)
        log_a2 = self.log_a2 or math.log10(self.n_knee) + self.m2 * math.log10(knee_mpa)
        return (
            Branch(self.m, self.log_a, knee_mpa, math.inf),
            Branch(self.m2, log_a2, self._cutoff_mpa(self.m2, log_a2), knee_mpa),
        )

    def cycle_damage(self, ranges_mpa: Floats) -> Floats:
        """1/N."""
        damage = np.zeros(np.shape(ranges_mpa))
        for upper, lower in ((layer[0], layer[-1]) for layer in self.layers):
            high = ranges_mpa >= upper.low_mpa
            per_a = np.where(high, 10.0**-upper.log_a, (ranges_mpa >= lower.low_mpa) * 10.0**-lower.log_a)
            damage += per_a * ranges_mpa ** np.where(high, float(upper.m), lower.m)
        return damage

    def _cutoff_mpa(self, m: float, log_a: float) -> float:
        return 0.0 if self.n_cutoff is None else _range_mpa(m, log_a, self.n_cutoff)

    def thickness_factor(self, thickness_mm: float, exponent: float | None = None) -> float:
        """Multiplier on stress range for plate thicker than the curve's reference."""
        exponent = self.thickness_exponent if exponent is None else exponent
        return max(1.0, thickness_mm / self.t_ref_mm) ** exponent


def _range_mpa(m: float, log_a: float, cycles: float) -> float:
    return 10 ** ((log_a - math.log10(cycles)) / m)


def own_curve(name: str | None = None, **values: Any) -> SnCurve:
    """The user's curve, refused where its numbers contradict each other."""
    for key, limit in (("m", 30), ("m2", 30), ("log_a", 80), ("log_a2", 80)):
        if not (1 if key[0] == "m" else 0) <= values.get(key, 1) <= limit:
            raise InputError(
                f"{key} = {values[key]:g} is no S-N curve's; slopes are positive, such as 3 or 5, "
                "and log_a is a logarithm, such as 12.164"
            )
    if min(values.get("n_knee", 1), values.get("n_cutoff", 1)) < 1:
        raise InputError("n_knee and n_cutoff are numbers of cycles, such as 1e7")
    if ("m2" in values) != ("n_knee" in values) or ("log_a2" in values and "m2" not in values):
        raise InputError("a second slope needs both m2 and n_knee")
    if values.get("n_cutoff", math.inf) < values.get("n_knee", 0):
        raise InputError("n_cutoff lies before n_knee; the cut-off ends the second slope")
    label = name or ",".join(f"{key}={values[key]:g}" for key in _OWN_KEYS if key in values)
    curve = SnCurve(label, **values)
    if curve.log_a2 is not None:
        upper, lower = curve.branches
        meeting = math.log10(values["n_knee"]) + lower.m * math.log10(upper.low_mpa)
        if abs(meeting - lower.log_a) > 0.02:
            raise InputError(f"the slopes do not meet at n_knee; log_a2 should be {meeting:.3f}, or left out")
    return curve


@cache
def built_in_curves() -> dict[str, SnCurve]:
    """By `standard/environment/curve`."""
    curves = {}
    for family in tomllib.loads((files("fatigue_cli") / "data/sn_curves.toml").read_text())["family"]:
        shared = {key: family[key] for key in ("n_knee", "n_cutoff") if key in family}
        for name, values in family["curves"].items():
            key = f"{family['standard'].replace(' ', '-')}/{family['environment']}/{name}"
            title = f"{name}, {family['standard']} ({family['edition']}), {family['environment']}"
            curves[key] = SnCurve(title, **shared, **values)
    return curves


def corroded(curve: SnCurve) -> SnCurve:
    """In free corrosion DNV-RP-C203's curves of slope 3 lose their knee, and last a third as long as in
    air."""
    letter, _, rest = curve.name.partition(", ")
    if rest.startswith("DNV") and (own := built_in_curves().get(f"DNV-RP-C203/free_corrosion/{letter}")):
        return own
    if curve.m != 3 or "air" not in rest:
        raise InputError(
            f"no corroded curve is known for {curve.name}; give the hot spot a corroded_sn_curve"
        )
    return SnCurve(f"{letter} in free corrosion", 3, curve.log_a - math.log10(3))


def fat_curve(fat_mpa: float) -> SnCurve:
    """Any FAT class, by the last row of Table 1 in Borzacchiello (2021)."""
    return SnCurve(
        f"FAT{fat_mpa:g}, DNV-CG-0129 (2019), air",
        m=3,
        log_a=6.301 + 3 * math.log10(fat_mpa),
        m2=5,
        n_knee=1e7,
        log_a2=7 + 5 * math.log10(0.585 * fat_mpa),
    )


@lru_cache(1024)
def named_curve(name: str) -> SnCurve:
    """From `D`, `FAT71`, `DNV-RP-C203/seawater_cp/F` or `m=3,log_a=12`."""
    name = name.strip()
    if "=" in name:
        return own_curve(None, **_settings(name))
    if (fat := re.fullmatch(r"FAT[ _-]?(\d{1,3}(?:\.\d+)?)", name, re.IGNORECASE)) and float(fat[1]) >= 1:
        return fat_curve(float(fat[1]))
    curves = built_in_curves()
    wanted = (name if "/" in name else f"{DEFAULT_FAMILY}/{name}").replace(" ", "-").replace("′", "'")
    for key, curve in curves.items():
        if key.lower() == wanted.lower():
            return curve
    if "/" in name:
        raise InputError(f"no S-N curve is called {name}; {suggestion(name, curves)}")
    bare = [key.rpartition("/")[2] for key in curves if key.startswith(DEFAULT_FAMILY)]
    elsewhere = [key for key in curves if key.lower().endswith(f"/{name.lower()}")]
    remedy = " or ".join(elsewhere) or f"{', '.join(bare)}, a FAT class such as FAT71, or m=3,log_a=12"
    raise InputError(f"DNV-CG-0129 has no S-N curve {name}; use {remedy}")


def _settings(text: str) -> dict[str, Any]:
    values = {}
    for part in text.split(","):
        key, _, value = (word.strip() for word in part.partition("="))
        if key not in _OWN_KEYS:
            raise InputError(f"an S-N curve has no setting {key}; {suggestion(key, _OWN_KEYS)}")
        if key in values or not re.fullmatch(r"-?\d+\.?\d*(e\+?\d{1,2})?", value, re.IGNORECASE):
            raise InputError(f"give {key} once, as a number, as in m=3,log_a=12")
        values[key] = float(value)
    if not {"m", "log_a"} <= values.keys():
        raise InputError("an S-N curve needs both m and log_a, as in m=3,log_a=12")
    return values

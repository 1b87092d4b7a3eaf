"""Figures and users' names as text."""

import math
import re
from typing import Any

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the characters that steer a terminal or are banned from XML."""
    return _CONTROLS.sub("\ufffd", text)


def figure(value: Any, digits: int = 3) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) or (isinstance(value, float) and 10**digits <= abs(value) < 1e7):
        return f"{value:,.0f}"
    return f"{value:.{digits}g}" if isinstance(value, float) else printable(str(value))


def damage_text(damage: float, ci95: float = 0) -> str:
    """To three digits, or more where three would round it onto 1."""
    if not 1e-3 <= damage < 1e3:
        return figure(damage) + (f" ± {ci95 / damage:.1%}" if ci95 and damage else "")
    decimals = max(0, 2 - math.floor(math.log10(damage))) + 2 * (abs(damage - 1) < 0.006)
    return f"{damage:.{decimals}f}" + (f" ± {max(ci95, 10**-decimals):.{decimals}f}" if ci95 else "")


def life_text(life_years: float | None) -> str:
    return "no damage" if life_years is None else "> 1e6" if life_years > 1e6 else figure(life_years)


def angle_text(angle_deg: float | None) -> str:
    return "" if angle_deg is None else f"{angle_deg:.4g}°"

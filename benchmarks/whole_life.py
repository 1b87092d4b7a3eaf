"""Every hour at sea of a design life."""

import math

from benchmarks.measure import ROTOR, ROTOR_NOTE, at_most, command, report, settings, warm_up


def main() -> None:
    warm_up()
    direct = ("run", ROTOR, "--json", "--method", "direct")
    whole = command(*direct, *settings("analysis.simulated_hours=life"))
    life, worst = whole.document, whole.document["verdicts"][0]
    sampled = next(
        row
        for row in command(*direct).document["results"]
        if all(row[key] == worst[key] for key in ("structure", "hot_spot", "angle_deg"))
    )
    apart, allowed = (
        sampled["damage"] - worst["damage"],
        math.hypot(sampled["damage_ci95"], worst["damage_ci95"]),
    )
    rows = [
        at_most(f"{life['tables']['sampling'][0]['simulated_hours']:,} hours", whole.wall_s, 120, "s"),
        at_most("Peak memory", whole.peak_mb, 500, "MB"),
        at_most(
            f"Sampled damage, {sampled['damage']:.4g}, off the whole life's, {worst['damage']:.4g}",
            100 * abs(apart) / worst["damage"],
            100 * allowed / worst["damage"],
            "%",
        ),
    ]
    note = "Damage is at the worst point, and its target is the two 95 % intervals added in quadrature."
    report("whole_life", rows, f"{ROTOR_NOTE} {note}")

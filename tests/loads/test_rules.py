from dataclasses import astuple, replace

import numpy as np
import pytest

from fatigue_cli.loads.rules import Particulars, design_wave_cases, envelopes_m_s2, rule_motions

SHIP = Particulars(200, 32, 18, 12, 0.8, True, 12, 3.84, 11.2, 1)


def test_the_check_row_to_its_digits():
    motions, point = rule_motions(SHIP), np.array([150, 8, 35])
    found = [
        *np.delete(astuple(motions), 2),
        *envelopes_m_s2(SHIP, motions, point)[:3],
        design_wave_cases(SHIP, motions, point)["BSR-P"][1],
    ]
    expected = "13.185 29.288 11.091 1.2532 2.0692 3.8477 0.11607 0.06231 2.5112 8.0827 5.8488 -7.817".split()  # noqa: SIM905
    assert [
        f"{value:.{len(text.partition('.')[2])}f}" for value, text in zip(found, expected, strict=True)
    ] == expected


@pytest.mark.parametrize("length_m", [90, 100, 150])
def test_motions_do_not_jump_where_the_formulas_change(length_m):
    below, above = (astuple(rule_motions(replace(SHIP, length_m=length_m + step))) for step in (-1e-6, 1e-6))
    assert below == pytest.approx(above, rel=0.01)

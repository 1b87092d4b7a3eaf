"""What each table of a result holds, and the equations behind it. The report and the docs both print
these."""

CAPTIONS = {
    "verdicts": "The worst point of each hot spot, by the method that governs.",
    "results": "Every point by every method. Life = design life / damage.",
    "climate": "The one-hour states. Wind is the true wind at 10 m.",
    "conditions": (
        "Hours = design life × time at sea × time share. Motions are taken at 2/3 of the service speed."
    ),
    "rule_motions": (
        "Single amplitudes at 1e-8. Roll period = 2.3 π k_r / √(g GM); n0 = time at sea / roll period, of "
        "which a condition has its share; f_p = 0.76 (0.23 − 4e-4 f_T B); ξ = ln 0.25 / ln f_p."
    ),
    "sails": "The wind is taken at the centre of effort, this high above the waterline.",
    "mast_modes": (
        "Bending modes, each of which adds its response beyond the static: 1 / (1 − r² + 2iζr) − 1."
    ),
    "modes": (
        "Of the frame, with added and entrapped water. Each adds its response beyond the static: 1 / (1 "
        "− r² + 2iζr) − 1."
    ),
    "duties": "The turbine running and idling.",
    "seidel": (
        "DEL = 1.8825 √(S(ω0) / ξ) ω0^0.75 H_a H_TB / K0: a range at 1 Hz for slope 4, summed over the "
        "states by its fourth power."
    ),
    "hot_spots": (
        "W = π (D⁴ − d⁴) / (32 D); thickness factor = max(1, t / t_ref)^k; multiplier = SCF × thickness "
        "factor × the other factors. Round a tube, σ = fz / A − (mx sin ψ + my cos ψ) / W."
    ),
    "sampling": (
        "The hours behind direct, its time step, and the widest 95 % interval of any point that could govern."
    ),
    "breakdown": (
        "Damage and time by class, at the worst point of the 50 worst hot spots. For direct it is the "
        "spectral "
        "estimate of each class, corrected by the hours counted in it, and is less certain than the total."
    ),
    "damage_by_wind": "The same by wind speed and angle, at a structure's worst point.",
    "damage_by_sea": "The same by Hs and Tz, at a structure's worst point.",
    "extremes": (
        "The largest stress above the hourly mean, with all factors in it: in the hour of most variance "
        "(Rice), which may be too rare for a life to meet, and over the life. The equivalent range is (Σ "
        "n Sᵐ / N)^(1/m)."
    ),
    "equivalent_loads": (
        "Damage-equivalent ranges of the section loads at the foot of a pedestal, over the life."
    ),
    "gust_factors": (
        "The wind swings between U (1 − G) and U (1 + G). By formula, G = (2.44 ln U10 + 0.14 T) / 100, "
        "plus 0.01 above 15 m/s."
    ),
    "accelerations": (
        "At each mass, at 1e-8 and with gravity's share: the lines of the envelope, or the design waves."
    ),
    "extreme_ranges": (
        "Δσ0 = f_e × twice the stress from those accelerations. The range exceeded by a share Q is Δσ0 "
        "(−ln Q / ln n0)^(1/ξ)."
    ),
    "damage_by_angle": "For correlation, the cycles and damage at each wind angle.",
    "spectra": (
        "Inertia (i) and wind (w) at equal Q, block by block: i + w, or for correlation max(i + 0.6 w, "
        "0.6 i + w) at its "
        "worst wind angle. Ranges are those in a block's middle; its damage is integrated over it."
    ),
    "shortcut": "The ranges at 1e-2, combined with 0.6, on a Weibull spectrum of shape 1.",
    "wind_matrix": "That which a record or route implies. A case's `wind` reads its CSV.",
    "scatter_diagram": "That which a record or route implies. A case's `waves` reads its CSV.",
    "slow_cycles": (
        "Damage = within the hours + slow. Slow is the damage of the hours joined, less that of the "
        "hours counted apart; "
        "or that of the stated events. Counting the hourly means alone misses the peaks that ride on them."
    ),
    "voyage": "The damage within the hours, stretch by stretch, at a structure's worst point.",
    "worst_storms": "The five most damaging days, and their share of the damage within the hours.",
    "worst_voyages": "The five most damaging legs.",
    "hs_distribution": (
        "The share of time in each 0.5 m of Hs, on a simulated navigation and over its whole area."
    ),
    "navigation": (
        "Spectral damage within the hours for both, with the hindcast's periods and with Tz = 3.56 √Hs."
    ),
    "reliability": (
        "The probability of failure within the design life, with index β = −Φ⁻¹(P), and the year in "
        "which the target is first exceeded (empty if it is not)."
    ),
    "reliability_by_year": (
        "Cumulative P(t), and annual (P(t) − P(t − 1)) / (1 − P(t − 1)), without inspection."
    ),
    "variance_shares": (
        "The share of the variance of ln(damage / resistance) that each source explains alone. "
        "Correlated inputs overlap, so the shares need not add up to 1."
    ),
    "rainflow_matrix": (
        "With `--rainflow-matrix`: cycles of a life by range and mean, from 1,000 sampled hours."
    ),
    "series": "With `--series`: the state that each file of stress and load series was drawn in.",
}

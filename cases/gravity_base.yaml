# A tidal turbine at mid-depth on a gravity base, after Dirgantara (2011), Table 5-7 and its appendix.
# The first mode lies near the blade-passing frequency, so the run warns of it.
#
# x is north, y west, and z up from the seabed. Angles run clockwise from north and name where things come from.
format: 1
name: Tidal turbine on a gravity base in 20 m of water

support:
  name: gravity base
  water_depth_m: 20
  gravity_base: {diameter_m: 0.2, thickness_mm: 25, top_m: 10, base_height_m: 5}
  foundation: {fixity_depth_m: 1.5}
  top_mass_t: 12                   # 10 t and a contingency of 20 %
  youngs_modulus_gpa: 200
  density_kg_m3: 8635              # steel, and 10 % for fittings
  marine_growth_mm: 50
  growth_density_kg_m3: 1233
  inertia_coefficient: 2.1
  drag_coefficient: 0.84
  damping_ratio: 0.02              # idling
  current: {speeds_m_s: [0.55, 0.53, 0.52, 0.5, 0.48, 0.46, 0.44, 0.41, 0.38, 0.35, 0.32], from_deg: waves}
  turbine:                         # speed and damping are the thesis's; the rest is illustrative
    running_share: 0.8
    damping_ratio: 0.04
    rpm: 10.5
    thrust_kn: 1.1                 # a 4 m rotor with a thrust coefficient of 0.8, in 0.46 m/s
    once_a_revolution: 0.03
    blade_passing: 0.06
    from_deg: waves
  hot_spots:
    - name: column foot
      height_m: 5
      scf: 1.45
      sn_curve: DNV-RP-C203/seawater_cp/F

climate:
  wind: none
  waves: {file: weather/pagerungan.csv}

analysis:
  design_life_years: 20
  design_fatigue_factor: 4

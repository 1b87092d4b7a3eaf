# A tidal turbine at mid-depth on a tripod, after Dirgantara (2011), Table 5-8.
# Its joints' coordinates are not printed. Its listing has a chord of 8 m, piles of 2 m, and factors that imply
# braces at 45° and a chord fixity of 0.7. The height of the apex is illustrative: it leaves the rotor a metre of room.
#
# x is north, y west, and z up from the seabed. Angles run clockwise from north and name where things come from.
format: 1
name: Tidal turbine on a tripod in 40 m of water

support:
  name: tripod
  water_depth_m: 40
  tripod:
    diameter_m: 0.4
    thickness_mm: 25
    top_m: 20
    apex_m: 15
    radius_m: 13
    base_m: 2
    brace: {diameter_m: 0.25, thickness_mm: 15}
    pile: {diameter_m: 0.4, thickness_mm: 25}
  foundation: {fixity_diameters: 6}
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
    thrust_kn: 10                  # an 8 m rotor with a thrust coefficient of 0.8, in 0.7 m/s
    once_a_revolution: 0.03
    blade_passing: 0.06
    from_deg: waves
  hot_spots:
    - {name: apex, member: brace 1, node: apex, chord: column, chord_length_m: 8, chord_fixity: 0.7, sn_curve: DNV-RP-C203/seawater_cp/T}
    - {name: foot, member: brace 1, node: foot 1, chord: pile 1, chord_fixity: 0.7, sn_curve: "API-RP-2A/seawater_cp/X'"}  # has a cut-off
    - {name: column above the apex, height_m: 15, scf: 1.45, sn_curve: DNV-RP-C203/seawater_cp/F}

climate:
  wind: none
  waves: {file: weather/pagerungan.csv}

analysis:
  design_life_years: 20
  design_fatigue_factor: 4

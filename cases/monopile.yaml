# A 5 MW wind turbine's monopile, after Bolado (2018): one tube, clamped at the seabed, dry inside.
# His scatter diagram is not printed, so the one here is invented.
#
# x is north, y west, and z up from the seabed. Angles run clockwise from north and name where things come from.
format: 1
name: 5 m monopile in 15 m of water

support:
  name: monopile
  water_depth_m: 15
  monopile: {diameter_m: 5, thickness_mm: 30, top_m: 112.6}
  foundation: {fixity_depth_m: 0}  # or fixity_diameters: 6, or soil springs
  top_mass_t: 314.52
  youngs_modulus_gpa: 200
  density_kg_m3: 7951
  flooded: false
  damping_ratio: 0.01
  drag_coefficient: 0.7
  hot_spots:
    - name: seabed weld
      height_m: 0
      scf: 1
      sn_curve: DNV-RP-C203/seawater_cp/D

climate:
  wind: none
  waves: {file: weather/sheltered_scatter.csv}
  waves_from_deg: 270              # all from the west; or uniform, or a diagram with directions

analysis:
  design_life_years: 25
  design_fatigue_factor: 3

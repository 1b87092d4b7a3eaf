# The monopile of monopile.yaml, with a harsher weld, and the three uncertainties that Bolado (2018) studies.
# To repeat one study, keep only its entry. His histogram of frequencies is not printed, so this one is assumed.
format: 1
name: 5 m monopile with uncertain frequency, damping and weather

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
      scf: 2
      sn_curve: DNV-RP-C203/seawater_cp/D

climate:
  wind: none
  waves: {file: weather/sheltered_scatter.csv}
  waves_from_deg: 270              # all from the west; or uniform, or a diagram with directions

analysis:
  design_life_years: 25
  design_fatigue_factor: 3

uncertainty:
  inputs:
    # Measured frequencies tend to lie above the computed ones.
    - {path: support.frequency_factor, distribution: lognorm, mean: 1.05, std: 0.04}
    - {path: support.damping_ratio, distribution: norm, mean: 0.01, std: 0.001}
  weather: {state_hours: 3}
  # As Bolado has it: the design curve is taken as true, and Miner's limit holds all the scatter.
  miner: bolado
  sn_log10_std: 0
  target_probability: 1.0e-5

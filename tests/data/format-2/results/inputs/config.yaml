format: 1
name: Two invented rings
seed: 1
inputs:
  folder: .
  sections: sections.csv
  dikes: dikes.csv
  profiles: profiles.csv
  templates: templates.csv
  subsoil: subsoil.csv
  borders: borders.csv
  zones: zones.csv
  soils: soils.csv
  soil_tests: soil_tests.csv
  parameters: parameters.csv
  correlation: correlation.csv
  cross_correlation: cross_correlation.csv
  distributions: distributions.csv
  wind: wind.csv
  fetches: fetches.csv
  sources: sources.csv
  incidents: incidents.csv
  survived: survived.csv
  soundings: soundings.csv
  fragility: fragility.csv
  comparison: comparison.csv
  ageing_tests: ageing_tests.csv
  discharges: discharges.csv
  levels: levels.csv
  consequences: consequences.csv
  measures: measures.csv
  unit_costs: unit_costs.csv
  works: works.csv
  alignment: alignment.geojson
  alignment_is_schematic: false
  range_coverage: 0.9
  accepted: []
  columns: {}
gauges:
  Bridge:
    file: gauge.csv
    design_level_m: 14.5
    datum_m: 0.0
    min_coverage: 0.95
    distribution: gev
    method: predictive
    shape_prior_sd: 0.15
    peak_separation_days: 7
dependence: []
mechanisms:
  overtopping:
    method: auto
    place_m: 200.0
    curves_only: false
  piping:
    method: auto
    place_m: 200.0
    curves_only: false
    model: sellmeijer2011
    follow_to_breach: false
return_periods:
- 100.0
system:
  method: quadrature
  checks:
  - hohenbichler
  samples: 4000
  reference_period_years: 1
grades:
  beta:
  - 3.8
  - 3.0
  probability:
  - 1.0e-05
  - 0.001
  safety_factor:
    piping:
    - 3.0
    - 2.0
hindcast:
  year: 2013
  level_m: 13.9
  gauge: Bridge
varies_by_flood:
- wind_speed_m_s
- runup_factor
- water_depth_m
- drawdown_m
- polder_level_m
- exit_level_m
- flood_duration_h
- overflow_duration_h
currency: EUR
standard:
  probability: 0.01
  budget: {}
  status: assumed
  source: ''
units: si
report:
  title: Dike safety assessment
  authors: []
  layers: {}
  left_out: []

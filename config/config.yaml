# The Anqing ring on the Yangtze. Its subsoil is partly assumed: this is an example, not a verdict
# on the real dike. The manual's page configuration.md lists every key with all its choices.
format: 1
name: Anqing ring
seed: 1

inputs:
  # Relative to this file. Each table is looked for here as <table>.csv unless it is named below.
  folder: ../resources/anqing
  sections: sections.csv
  alignment: alignment.geojson
  alignment_is_schematic: true
  range_coverage: 0.90  # a range a~b is the central interval with this probability

gauges:
  Anqing:
    file: gauge.csv
    design_level_m: 19.34  # a section's floods differ from the gauge's as their design levels do
    distribution: gev  # the family that gives the result; all others are fitted beside it
    shape_prior_sd: 0.15

mechanisms:  # those listed are assessed
  overtopping: {}
  # With follow_to_breach, a pipe must grow through within the flood, and a slip must leave too
  # little for the river or for a second flood. What that assumes is in parameters.csv.
  piping: {model: sellmeijer2011, follow_to_breach: true}  # other models stop at first damage
  inner_slope: {pore_pressure: finite_elements, follow_to_breach: true}  # or simple_lines
  outer_slope: {pore_pressure: finite_elements, follow_to_breach: true}
  # Through the dike's body only: heave of the land behind it is the first step of piping.
  exit_gradient: {exits: slope}
  # The flood wall and the two sluices. All their sizes are assumed.
  overtopping_discharge: {kinds: [wall, sluice]}
  wall_sliding: {}
  wall_overturning: {}
  structure_seepage: {model: lane}  # lane | bligh
  gate_closure: {}

system:  # how sections are combined into the ring
  method: quadrature  # quadrature | hohenbichler | simulation
  checks: [hohenbichler]  # further methods to report beside it
  reference_period_years: 1

grades:  # each pair is [limit of A, limit of B]
  beta: [3.8, 3.0]
  probability: [1.0e-5, 1.0e-3]
  safety_factor: {piping: [3.0, 2.0], inner_slope: [1.5, 1.3], outer_slope: [1.5, 1.3]}

hindcast: {year: 1998, level_m: 18.50}  # a flood that the ring held, as a level at the gauge
# That flood (survived.csv) and its boils (incidents.csv) update the result. The whole record does
# not: the ring was damaged and rebuilt in earlier years.
evidence: {survived: listed}

# The standard is assumed, as are the damage and the deaths in consequences.csv.
currency: CNY
standard: {probability: 0.002, individual_risk: 1.0e-5, status: assumed}

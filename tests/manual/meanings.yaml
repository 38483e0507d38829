# The words of docs/input-tables.md and docs/parameters.md. Names, units, limits and choices come from
# the schemas, and references.py stops if a column or a parameter has no words here.

columns:  # what a column means wherever its table does not say otherwise
  section: The section's name
  dike: The dike's name
  chainage_m: The place along the dike
  from_m: Where the reach begins
  to_m: Where the reach ends
  soil: A name in `soils.csv` or `soil_tests.csv`
  ring: The ring, if there are several
  gauge: The gauge, if there are several
  direction_deg: The direction from which the wind blows
  cohesion_kpa: The effective cohesion
  friction_angle_deg: The effective angle of friction

tables:
  sections:
    about: >-
      Each row is one cross-section, and [stands for a reach of dike](inputs.md#the-sections). This is the
      only table that must be there. Any [parameter](parameters.md) may be a further column, which gives its
      value for the section.
    chainage_m: The place of the cross-section along the dike
    crest_m: The level of the crest; by default the top of the survey
    land_level_m: The land behind the dike, from which the strata are measured
    design_level_m: The design flood, at which the section is graded
    profile: A name in `profiles.csv` or `templates.csv`
    river_side: The side of the survey on which the river lies
    outer_toe_m: The x of the outer toe, if it is not where ringdike finds it
    outer_crest_m: The x of the crest's outer edge, likewise
    inner_crest_m: The x of the crest's inner edge, likewise
    inner_toe_m: The x of the inner toe, likewise
    body_soil: The soil of the dike
    saturated_body_soil: Another soil, whose weight and strength hold below the water table
    hinterland_end: How [the aquifer ends](ground.md#foreland-and-hinterland); by default it is open
    kind: "`dike` by default, or `wall`, `sluice`, `dune` or a word of your own"
    built_year: The year in which it was built or last changed
  dikes:
    about: Each row says where a dike begins and ends, so that its outermost sections reach that far.
  profiles:
    about: Each row is one point of [a surveyed profile](inputs.md#a-surveyed-profile).
    profile: The profile's name
    x_m: The distance across the dike, or with `y_m` the easting
    y_m: The northing, if the points have map coordinates
    level_m: The level of the ground
  templates:
    about: Each row is [a standard shape](inputs.md#a-template), which takes its height from the section.
    template: The name by which sections refer to it
    crest_width_m: The width of the crest
    outer_slope: The slope on the river's side
    inner_slope: The slope on the landside
    berm_depth_m: How far a berm on the inner slope lies below the crest
    berm_width_m: The width of that berm
    berm_above_height_m: Only a dike that is higher than this has the berm
  subsoil:
    about: Each row is one stratum under a reach of dike. List [the strata](inputs.md#the-subsoil) from the top down.
    role: Whether it seals the ground or carries the seepage
    thickness_m: Its thickness
    top: The line in `borders.csv` that its top follows
    scenario: The name of one possible subsoil, where the strata are in doubt
    probability: The probability of that scenario
  borders:
    about: >-
      Each row is one point of a line that [a stratum or a zone](ground.md#strata-and-zones) follows. Give the
      point by `x_m` or `behind_toe_m`, and by `level_m` or `depth_m`.
    border: The line's name
    x_m: The x in the profile. A template's x starts at the outer toe
    behind_toe_m: The distance behind the inner toe
    level_m: The level of the point
    depth_m: Its depth below land level
  zones:
    about: Each row gives a section's body [a zone of another soil](ground.md#strata-and-zones).
    top: The line in `borders.csv` under which the zone lies
  soils:
    about: >-
      Each row gives properties of [a soil](inputs.md#the-soils). In other tables and in the results a property
      is named without its unit and after its soil, as in `clay.cohesion`. There a conductivity is in m/s and
      d70 in metres.
    soil: The soil's name
    unit_weight_kn_m3: The unit weight
    conductivity_m_s: The horizontal conductivity
    conductivity_cm_s: The same in cm/s
    conductivity_m_day: The same in m/day
    d70_mm: The sieve size that 70% of the grains pass
    saturated_unit_weight_kn_m3: The unit weight below the water table, if it differs
    undrained_strength_kpa: An undrained strength, which replaces cohesion and friction
    undrained_strength_rise_kpa_per_m: What that strength gains for each metre below land level
    undrained_intercept_kpa: d, for [a drawdown in three stages](slope.md#in-an-assessment)
    undrained_angle_deg: ψ, for the same
    shansep_ratio: S of a SHANSEP strength, which replaces cohesion and friction
    shansep_exponent: Its exponent m
    pre_overburden_kpa: Its pre-overburden pressure, over the stress at the daily level
    anisotropy: The horizontal conductivity over the vertical; by default 1
    specific_yield: The share of its volume that drains. A flood wave needs it
    specific_storage_per_m: The elastic storage; by default 0
    critical_gradient: The exit gradient that lifts it; by default Terzaghi's
  soil_tests:
    about: >-
      Each row is one [laboratory sample](inputs.md#laboratory-tests). It may have any property of
      [`soils.csv`](#soilscsv), as a plain number.
    soil: The soil's name
    sample: The sample's name
    boring: The boring from which it was taken
    depth_m: The depth at which it was taken
    distribution: By default lognormal, or normal if a test is zero
  parameters:
    about: Each row gives one [parameter](parameters.md), for the whole ring or [for a part of it](inputs.md#the-parameters).
    parameter: Its name, which may end in another unit
    value: Its value
    dike: The row holds only for this dike
    from_m: It holds only from here
    to_m: It holds only up to here
    section: It holds only for this section
    scenario: It holds only in this subsoil scenario
  correlation:
    about: Each row says how an uncertain quantity [varies along the dike](inputs.md#how-values-vary-along-the-dike).
    quantity: A parameter, `clay.cohesion`, a bare `cohesion`, or `*` for all others
    rho_x: The share of its variance that is common to the whole ring
    distance_m: The correlation distance of the rest. It is needed unless `rho_x` is 1
    vertical_distance_m: The distance over which it fluctuates with depth
    vertical_share: The share of its local variance that does so
  cross_correlation:
    about: Each row [correlates two quantities](inputs.md#how-values-vary-along-the-dike) at one point.
    first: A name as in `correlation.csv`, but not `*`
    second: The other name
    rho: Their correlation
  distributions:
    about: Each row is one point of [a distribution of your own](cells.md#distributions).
    name: The distribution's name
    value: A value, in the unit of the cell that uses it
    probability: The probability that it is not exceeded
  wind:
    about: Each row is one direction of [the wind](inputs.md#the-wind) during the year's highest flood.
    probability: The probability of that direction
    wind_speed_m_s: The speed from that direction, in place of the parameter
  fetches:
    about: Each row is the open water in front of a section, in one direction of the wind.
    fetch_m: The length of open water; 0 where the wind comes over land
    water_depth_m: Its mean depth
  levels:
    about: >-
      Each row is the water level at one place in one flood, [from a river model](river.md). Name the place by
      its section or its chainage, and the flood by its discharge or its level at the gauge.
    dike: The dike's name, if there are several
    discharge_m3_s: The flood's peak discharge at the gauge
    gauge_level_m: Its level at the gauge, on the sections' datum
    level_m: Its level at this place
  discharges:
    about: >-
      Each row is one point of the river's rating at a section, which scour and breaches need. The rating is
      linear between the rows and beyond them.
    section: The section. Rows without one hold for every section that has none of its own
    level_m: The water level at the section
    discharge_m3_s: The river's discharge at that level
  incidents:
    about: >-
      Each row is trouble that was seen on the dike. The report compares it with the model, and with `evidence`
      it [updates the result](evidence.md#observed-trouble).
    date: When it was seen
    level_m: The water level at the time
    kind: What was seen, such as `sand boil` or `inner slope slid`
    distance_from_toe_m: How far behind the inner toe
  survived:
    about: >-
      Each row is [a flood that the dike held](evidence.md#single-floods), by default everywhere. Any parameter
      may be a further column, for what was observed in that flood or was otherwise then.
    year: The year of the flood
    level_m: Its peak at the dike
    gauge_level_m: Or its peak at the gauge, on the sections' datum
    damage: "`none` if the dike was inspected and had no first damage"
  soundings:
    about: >-
      Each row is one layer of a cone test or a boring, for the report's long profile. [A survey](soundings.md)
      writes this table, and no result depends on it.
    sounding: The sounding's name
    offset_m: Its distance from the dike's line, positive towards the land
    ground_level_m: The level at which it starts
    top_m: The depth of the layer's top
    bottom_m: The depth of its bottom
    soil: The layer's soil
  fragility:
    about: >-
      Each row is one point of [a curve that was computed elsewhere](own-mechanisms.md#as-a-curve). It needs one
      of the four columns of β and probability.
    mechanism: A mechanism that the configuration lists
    water_level_m: The water level at the section
    probability: The probability that the whole section fails
    cross_section_probability: The probability that one cross-section fails
    beta: β of the whole section
    cross_section_beta: β of one cross-section
  comparison:
    about: >-
      This table has the columns of [`fragility.csv`](#fragilitycsv), and its `mechanism` may also be `combined`.
      Its points are drawn beside a section's curves, and change no result.
  ageing_tests:
    about: Each row is a soil's strength after so many cycles of wetting and drying, for its [ageing](methods.md#ageing).
    cycles: The number of cycles
  consequences:
    about: Each row says [what a breach does](decisions.md#risk-and-the-standard) at a section, a reach, a dike or anywhere.
    water_level_m: The level at the section, if one place has several rows
    damage: The damage, in the configuration's `currency`
    fatalities: The number of deaths
    mortality: The probability that a person at the worst place dies
  measures:
    about: >-
      Each row is one way to [strengthen a section](decisions.md#strengthening). Any parameter may be a further
      column, whose value replaces the section's.
    measure: Its name
    raise_crest_m: How much the crest is raised
    outer_slope: A gentler outer slope, filled from the crest
    inner_slope: A gentler inner slope, likewise
    outer_berm_width_m: The width of a stability berm on the river's side
    inner_berm_width_m: The width of one on the landside
    piping_berm_width_m: The width of a low berm, or what is added to the one that is there
    outer_berm_height_m: The outer berm's height above the toe
    inner_berm_height_m: The inner berm's height above the toe
    piping_berm_thickness_m: The low berm's thickness
    revetment: Whether the area of the outer slope is charged for
    cost_per_m: A cost for each metre of dike, on top of the unit costs
    kind: The kind of section to which it is open; by default `dike`
    section: The only section to which it is open
  unit_costs:
    about: Each row is one price for [the measures](decisions.md#strengthening).
    item: What is paid for. `start_m` is due for each metre of any work
    cost: The price of one unit, in the configuration's `currency`
  works:
    about: Each row is a measure that is [taken as built](decisions.md#assess-a-plan-as-built).
    measure: A name in `measures.csv`
    plan: The plan to which it belongs, if the table holds several
    ring: Allowed so that the result `plan_works.csv` can be given as it is
    cost: Likewise
  sources:
    about: Each row gives [the status and the source](inputs.md#say-where-each-value-comes-from) of a table or of one column.
    table: The table's name, without `.csv`
    column: One of its columns; blank for the whole table
    status: How the values were obtained
    source: Where they come from
  land_uses:
    about: Each row is one class of [land use](flooding.md#land-use) behind the dike. The key `flooding.land_uses` names the file.
    class: Its number in the raster
    name: A name for your own use
    curve: The name of its damage curve
    value_per_m2: The value to which that curve applies
    people_per_km2: How many people live there
    manning: Its roughness, in place of the key `manning`
  curves:
    about: Each row is one point of [a damage curve](flooding.md#damage-curves). The key `flooding.curves` names the file.
    curve: The curve's name
    depth_m: The depth of the water above the floor
    share: The share of the value that is lost
    contents_share: The same for the contents

parameters:
  The crest, the wind and the waves:
    about: >-
      These decide [overtopping](methods.md#overflow-and-overtopping). The last five are for the mechanisms that
      also take [given waves](mechanisms.md#waves).
    crest_error_m: The true crest minus `crest_m`
    wind_speed_m_s: The wind during the year's highest flood
    fetch_m: The length of open water over which waves grow; 0 means no waves
    water_depth_m: The mean depth of that water; 0 means no waves
    orientation_deg: The direction in which the outer slope faces the water. `wind.csv` needs it where there is a fetch
    runup_factor: The model factor on the mean run-up
    roughness_factor: The factor on the run-up for the slope's roughness
    wind_coefficient: The factor on the run-up for the wind
    wave_height_m: The significant height at the toe, head-on; for a dune, in deep water
    peak_period_s: The peak period
    wave_height_rise: What the height gains for each metre of water above `wave_level_m`
    wave_level_m: The water level for which the height is given
    breaker_index: The greatest height, as a share of the depth at the outer toe; by default no limit
  The water and the flood:
    about: With a duration, [the seepage](methods.md#pore-pressure) follows the flood in time. Without one it is steady.
    polder_level_m: The water level behind the dike; by default land level
    daily_level_m: The river before the flood; by default the polder level
    drawdown_m: The fall of the river that loads the outer slope
    flood_duration_h: How long the peak holds
    flood_rise_h: How long the river takes to rise; by default 0
    flood_fall_h: How long it takes to fall; by default 0
    capillary_height_m: The scale of the unsaturated zone; by default 0
    level_difference_coefficient: The share of a flood's depth by which the river falls while the land stays flooded
  Piping:
    about: Which of these are needed depends on [the model](methods.md#piping).
    foreland_m: How far the cover reaches in front of the outer toe
    hinterland_m: How far it reaches behind the inner toe
    foreland_resistance_days: The foreland cover's thickness over its conductivity, if that differs from the hinterland's
    exit_distance_m: From the inner toe to where a boil would form; by default the weakest exit is sought
    exit_depth_m: The depth of a pond or a ditch at that exit
    exit_level_m: The water level at the exit, in place of the one that follows from the ground
    seepage_length_m: The length of the pipe's path, likewise
    response_factor: The share of the river's rise that reaches the exit, likewise
    heave_gradient: The gradient at which sand heaves in a crack of the cover
    usace_critical_gradient: The critical gradient through the whole cover, for `usace`; by default `heave_gradient`, with a note
    grain_unit_weight_kn_m3: The unit weight of the sand's grains
    piping_model_factor: The model factor on backward erosion
    uplift_model_factor: The model factor on uplift
    creep_factor_bligh: Bligh's creep factor
    creep_factor_lane: Lane's creep factor
  Slopes and the exit gradient:
    about: The loads and the crack act on [the slopes](methods.md#inner-and-outer-slope), and are optional.
    slope_model_factor: The model factor on a slope's factor of safety
    traffic_load_kpa: A load along the edge of the crest
    traffic_width_m: The width of that load; by default the whole crest
    horizontal_load_kpa: A push on the same strip, towards the slope that is assessed
    seismic_coefficient: A horizontal acceleration in g, taken to act during the flood
    tension_crack_m: The depth of a crack at the head of the slip
    tension_crack_water_m: The depth of the water in it
    gradient_model_factor: The model factor on the critical exit gradient
    plug_diameter_m: The width of the piece of cover that the exit gradient must lift
    dry_wet_cycles: The cycles of drying and wetting since the soil was tested; by default 0
    wet_season_level_m: The river's usual yearly high, up to which the soil ages
  Works:
    about: All are optional. [Berms, ditches and works](ground.md) draws them, and says which model counts which.
    berm_width_m: From the inner toe to the foot of a low berm
    berm_thickness_m: Its thickness, without which it gets no credit
    berm_unit_weight_kn_m3: Its unit weight; by default that of the body's soil
    ditch_depth_m: The depth of a ditch below land level
    ditch_distance_m: From the inner toe to the start of its bottom
    ditch_width_m: The width of its bottom; by default 3 m
    cutoff_depth_m: The depth of a cut-off wall below land level
    cutoff_offset_m: How far it stands behind the outer toe; by default 0
    cutoff_conductivity_m_s: Its conductivity; by default it is tight
    core_width_m: The width of a core under the middle of the crest
    core_conductivity_m_s: Its conductivity
    core_depth_m: Its depth below land level; by default 0
    drain_width_m: How far a drain on the dike's base reaches in from the inner toe
    well_spacing_m: The distance between relief wells
    well_radius_m: Their radius
    well_distance_m: How far they stand behind the inner toe
    well_depth_m: Their depth below land level; by default through the whole aquifer
    well_outlet_m: The height of their outlet above land level; by default 0
    well_efficiency: The share of ideal wells' relief that they give, without which they get no credit
    reinforcement_force_kn_m: What a level sheet holds wherever a slip cuts it
    reinforcement_height_m: Its height above the land; by default 0
    reinforcement_length_m: How far it runs into the dike from the inner slope; by default right through
  Scour and the toe wall:
    about: "[Scour](methods.md#scour-trapped-water-and-the-toe-wall) also needs `discharges.csv`."
    scour_factor: Lacey's factor, which is 0.25 for a straight reach
    bed_grain_size_mm: The mean grain size of the river's bed
    toe_wall_height_m: The height of a wall at the outer toe, whose top is at the ground
    toe_wall_width_m: Its width
    toe_wall_unit_weight_kn_m3: Its unit weight
    base_friction_ratio: The friction angle under its base over that of the soil
  From first damage to a breach:
    about: These are read with [`follow_to_breach`](first-damage.md). None has a default.
    pipe_erosion_coefficient: Pol's Ce, whose base case is 0.055 ± 0.043
    high_water_duration_h: How long a flood lasts, if the gauge has no daily series
    slip_sinking_share: How far the slid mass sinks, as a share of the height at which the slip begins
    scarp_slope: The bare scarp falls back to 1 in this. Sand stands flatter than clay
    remaining_width_m: The width that must be left at the water level
    repair_time_days: The time until a slip is repaired
    flood_season_days: The part of the year in which floods come. Without it, every repair takes a whole season
  Grass under overflow:
    about: These are for [`grass_overflow`](methods.md#grass-under-overflow).
    grass_quality_factor: From 0.7 for bad turf to 1.4 for good
    overflow_duration_h: How long the water flows over the crest
    slope_roughness_m: Strickler's roughness of the inner slope
    overflow_coefficient: m in the weir's q = m·√(2g)·head^1.5, which is 0.385 for a broad crest
    critical_discharge_factor: A model factor on the discharge that the grass stands
    overflow_discharge_factor: A model factor on the discharge over the crest
  Overtopping discharge and revetments:
    about: "[Waves, dunes and structures](mechanisms.md) gives the formulas and their ranges."
    critical_discharge_l_s_m: The mean discharge that the crest and the ground behind it stand
    overtopping_roughness: γf, which is 1 for grass or concrete and about 0.55 for rock
    freeboard_model_factor: A model factor on the freeboard that the waves need
    storm_duration_h: How long the waves attack the cover
    grass_strength_m: a in the grass's curve a·exp(−b·t) + c
    grass_decay_per_h: b in that curve
    grass_threshold_m: c in that curve
    grass_bottom_m: The level of the grass's lower edge; by default the outer toe
    stone_thickness_m: The thickness D of placed stone
    stone_relative_density: Its relative density Δ
    stone_stability_factor: Pilarczyk's F
    stone_bottom_m: The level of its lower edge; by default the outer toe
    armour_diameter_m: The nominal diameter Dn50 of loose rock
    armour_relative_density: Its relative density Δ
    armour_permeability: Van der Meer's P
    armour_damage_level: The damage S that is allowed
    armour_model_factor: A model factor on the wave height that it stands
    armour_bottom_m: The level of its lower edge; by default the outer toe
  Dunes:
    about: "[Dune erosion](mechanisms.md#dune-erosion) also needs `wave_height_m` and `peak_period_s`."
    dune_d50_mm: The median grain size
    dune_model_factor: The factor on the erosion above the surge, for the model and the surge's duration
    dune_loss_m3_m: Sand that is lost otherwise, to a beach that varies or a curved coast
  Walls and sluices:
    about: "[A drawing](mechanisms.md#flood-wall) shows the sizes."
    wall_base_width_m: The width of a flood wall's base
    wall_embedment_m: The depth of the base below the ground
    wall_heel_m: The part of the base on which the river stands
    wall_weight_kn_m: The weight of the wall and the soil on its base, not reduced for buoyancy
    wall_weight_arm_m: From the landside toe to that weight
    wall_uplift_share: The share of the river's head under the heel, which is 1 without a cut-off
    wall_passive_share: The share of the full passive pressure that counts
    wall_friction_angle_deg: The friction angle under the base
    wall_adhesion_kpa: The adhesion under the base
    wall_model_factor: A model factor on the wall's resistance
    backfill_unit_weight_kn_m3: The unit weight of the soil beside the base
    backfill_friction_angle_deg: Its friction angle
    creep_horizontal_m: The level parts of the weakest path under or around a structure
    creep_vertical_m: Its upright parts, with both sides of a cut-off
    creep_model_factor: A model factor on the critical head
    non_closure_probability: The probability that a gate stays open in a flood
    opening_width_m: The width of its opening
    opening_height_m: The height of its opening
    sill_level_m: The level of its sill
    inflow_coefficient: The factor on the flow without losses
    inflow_duration_h: How long the flood's peak lasts
    storage_m3: What the land takes without harm
    critical_inflow_m3_s: What the bed behind the gate stands
  Breach by overflow:
    about: "[`breach`](breach.md) also needs `overflow_coefficient` and `discharges.csv`."
    hydrograph_rise_h: How long the discharge rises
    hydrograph_plateau_h: How long it stays at its peak
    hydrograph_fall_ratio: The time of the fall over that of the rise
    base_flow_m3_s: The discharge before and after the wave; by default 0
    overflow_width_m: The width of the first overflow, and of the breach at first
    slope_manning_n: Manning's roughness of the inner slope
    lining_velocity_m_s: a in the lining's limiting velocity, a·(hours of overflow)^−b
    lining_decay: b in that formula
    deepening_coefficient: The rate at which the breach deepens, as a share of the velocity
    widening_coefficient: The rate at which it widens, likewise
    bare_soil_velocity_m_s: Below this an open breach stops growing; by default 0. The published model ignores it

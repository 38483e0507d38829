"""The parameters and soil properties that ringdike knows: their units and physical limits."""

from dataclasses import dataclass

from ringdike.inputs.cells import Limits

LEVELS = Limits(-500, 6000)


@dataclass(frozen=True)
class Parameter:
    """What is known of a parameter before any table is read. Never its value."""

    unit: str
    limits: Limits
    distribution: str = "lognormal"


@dataclass(frozen=True)
class SoilColumn:
    """A column of soils.csv. Its values times `scale` are the property in `unit`."""

    property: str
    unit: str
    limits: Limits
    scale: float = 1.0


UNKNOWN = Parameter("", Limits(), "")
FACTOR = Parameter("-", Limits(0.01, 10))
THICKNESS = Parameter("m", Limits(0.01, 500))
CONDUCTIVITY = Parameter("m/s", Limits(1e-14, 1))
KNOWN_PARAMETERS = {
    "crest_error_m": Parameter("m", Limits(-2, 2), "normal"),
    "wind_speed_m_s": Parameter("m/s", Limits(0, 80)),
    "fetch_m": Parameter("m", Limits(0, 1e6)),
    "water_depth_m": Parameter("m", Limits(0, 200)),
    "orientation_deg": Parameter("deg", Limits(0, 360), "normal"),
    "runup_factor": FACTOR,
    "roughness_factor": Parameter("-", Limits(0.1, 1.5)),
    "wind_coefficient": FACTOR,
    "foreland_m": Parameter("m", Limits(0, 5e4)),
    "hinterland_m": Parameter("m", Limits(1, 1e5)),
    "exit_distance_m": Parameter("m", Limits(0, 5000)),
    "exit_depth_m": Parameter("m", Limits(0, 30)),
    "polder_level_m": Parameter("m", LEVELS, "normal"),
    "exit_level_m": Parameter("m", LEVELS, "normal"),
    "seepage_length_m": Parameter("m", Limits(1, 1e4)),
    "response_factor": Parameter("-", Limits(0.001, 1)),
    "heave_gradient": Parameter("-", Limits(0.01, 3)),
    "grain_unit_weight_kn_m3": Parameter("kN/m3", Limits(15, 35)),
    "piping_model_factor": FACTOR,
    "uplift_model_factor": FACTOR,
    "foreland_resistance_days": Parameter("days", Limits(0.01, 1e6)),
    "berm_width_m": Parameter("m", Limits(0, 1000)),
    "berm_thickness_m": Parameter("m", Limits(0, 20)),
    "berm_unit_weight_kn_m3": Parameter("kN/m3", Limits(8, 28)),
    "creep_factor_bligh": Parameter("-", Limits(1, 30)),
    "creep_factor_lane": Parameter("-", Limits(1, 15)),
    "cutoff_depth_m": Parameter("m", Limits(0, 100)),
    "slope_model_factor": FACTOR,
    "drawdown_m": Parameter("m", Limits(0, 50)),
    "gradient_model_factor": FACTOR,
    "cutoff_offset_m": Parameter("m", Limits(0, 500)),
    "cutoff_conductivity_m_s": CONDUCTIVITY,
    "core_width_m": Parameter("m", Limits(0, 50)),
    "core_depth_m": Parameter("m", Limits(0, 100)),
    "core_conductivity_m_s": CONDUCTIVITY,
    "drain_width_m": Parameter("m", Limits(0, 200)),
    "well_spacing_m": Parameter("m", Limits(0, 2000)),
    "well_radius_m": Parameter("m", Limits(0.01, 2)),
    "well_distance_m": Parameter("m", Limits(0, 1000)),
    "well_depth_m": Parameter("m", Limits(0.5, 200)),
    "well_outlet_m": Parameter("m", Limits(-10, 10), "normal"),
    "well_efficiency": Parameter("-", Limits(0.01, 1)),
    "capillary_height_m": Parameter("m", Limits(0, 20)),
    "daily_level_m": Parameter("m", LEVELS, "normal"),
    "flood_duration_h": Parameter("h", Limits(0.1, 1e5)),
    "flood_rise_h": Parameter("h", Limits(0, 1e5)),
    "flood_fall_h": Parameter("h", Limits(0, 1e5)),
    "traffic_load_kpa": Parameter("kPa", Limits(0, 500)),
    "traffic_width_m": Parameter("m", Limits(0.1, 100)),
    "seismic_coefficient": Parameter("-", Limits(0, 1)),
    "tension_crack_m": Parameter("m", Limits(0, 10)),
    "tension_crack_water_m": Parameter("m", Limits(0, 10)),
    "plug_diameter_m": Parameter("m", Limits(0.1, 100)),
    "dry_wet_cycles": Parameter("-", Limits(0, 1e5)),
    "wet_season_level_m": Parameter("m", LEVELS, "normal"),
    "level_difference_coefficient": Parameter("-", Limits(0, 1)),
    "scour_factor": Parameter("-", Limits(0, 3)),
    "bed_grain_size_mm": Parameter("mm", Limits(0.01, 2000)),
    "toe_wall_height_m": Parameter("m", Limits(0, 15)),
    "toe_wall_width_m": Parameter("m", Limits(0.1, 15)),
    "toe_wall_unit_weight_kn_m3": Parameter("kN/m3", Limits(12, 30)),
}
SOIL_COLUMNS = {
    "unit_weight_kn_m3": SoilColumn("unit_weight", "kN/m3", Limits(8, 28)),
    "cohesion_kpa": SoilColumn("cohesion", "kPa", Limits(0, 1000)),
    "friction_angle_deg": SoilColumn("friction_angle", "deg", Limits(0, 60)),
    "conductivity_m_s": SoilColumn("conductivity", "m/s", Limits(1e-14, 1)),
    "conductivity_cm_s": SoilColumn("conductivity", "m/s", Limits(1e-12, 100), 0.01),
    "conductivity_m_day": SoilColumn("conductivity", "m/s", Limits(1e-9, 86400), 1 / 86400),
    "d70_mm": SoilColumn("d70", "m", Limits(0.001, 60), 0.001),
    "saturated_unit_weight_kn_m3": SoilColumn("saturated_unit_weight", "kN/m3", Limits(9, 28)),
    "undrained_strength_kpa": SoilColumn("undrained_strength", "kPa", Limits(0.5, 2000)),
    "shansep_ratio": SoilColumn("shansep_ratio", "-", Limits(0.05, 1.5)),
    "shansep_exponent": SoilColumn("shansep_exponent", "-", Limits(0, 1)),
    "pre_overburden_kpa": SoilColumn("pre_overburden", "kPa", Limits(0, 2000)),
    "anisotropy": SoilColumn("anisotropy", "-", Limits(0.01, 1000)),
    "specific_yield": SoilColumn("specific_yield", "-", Limits(0.001, 0.9)),
    "specific_storage_per_m": SoilColumn("specific_storage", "1/m", Limits(0, 0.5)),
    "critical_gradient": SoilColumn("critical_gradient", "-", Limits(0.01, 20)),
}
SOIL_PROPERTIES = {column.property for column in SOIL_COLUMNS.values()} | {"thickness"}

"""The result tables with rows for each section, and those of the inputs."""

from ringdike.results.schema import ResultTable, count, number, text
from ringdike.results.tables.common import (
    DAMAGE,
    DANGER_LEVEL,
    DESIGN_BETA,
    DESIGN_FACTOR,
    FACTOR_LEVEL,
    LEVEL,
    MECHANISM,
    RING,
    SECTION,
    SHARE,
    annual,
)

TABLES = (
    ResultTable(
        "sections",
        "combine_ring",
        "The result of each section.",
        (
            SECTION,
            number("length_m", "m", "Of the stretch that it stands for"),
            *annual("A breach by any assessed mechanism"),
            text(
                "grade", "The worst of its mechanisms; with one not assessed, `C` or `not graded`"
            ),
            text("governing_mechanism", "The likeliest in a year; another may set the grade"),
            text("not_assessed", "Mechanisms without a result, separated by `;`"),
            number("grading_level_m", "m", "The water level of the grade"),
            SHARE,
            number("period_probability", "-", "Failure within the reference period"),
            number("design_beta", "-", "The lowest β of a cross-section at the grading level"),
            DANGER_LEVEL,
            text("danger_mechanism", "The one with the lowest danger level"),
            RING,
            text("dike", "The dike's name"),
            text("kind", "Such as `dike` or `wall`"),
            number("chainage_m", "m", "Where the cross-section lies"),
            number("from_m", "m", "Where its stretch begins"),
            number("to_m", "m", "Where its stretch ends"),
            number("crest_m", "m", "As given, or as found in the survey"),
            number("land_level_m", "m", "As given, or as found in the survey"),
            number("design_level_m", "m", "As given"),
            text("gauge", "The gauge that loads it"),
            number("level_offset_m", "m", "Its water level minus the gauge's, unless modelled"),
            *DAMAGE,
        ),
        essential=True,
    ),
    ResultTable(
        "levels",
        "combine_ring",
        "The relation to its gauge of each section that the input `levels.csv` covers, without its "
        "extension. It is straight between the rows.",
        (
            SECTION,
            number("discharge_m3_s", "m³/s", "At the gauge, if the river model is its rating"),
            number("gauge_level_m", "m", "At the section's own gauge"),
            LEVEL,
            number("exceedance_probability", "per year", "Of this flood"),
            number("share_above", "-", "Of the section's annual probability, from greater floods"),
            number("ring_share_above", "-", "The same of the ring's annual probability"),
            text("status", "The weakest among the input rows behind the section's relation"),
            text("source", "Of those rows"),
        ),
        along_the_dikes=True,
    ),
    ResultTable(
        "mechanisms",
        "combine_ring",
        "Each mechanism at each section. Annual probabilities and all fragility tables are of a "
        "breach. The grade, the levels and the `design_` and `damage_` columns are of first "
        "damage.",
        (
            SECTION,
            MECHANISM,
            *annual("For the whole section"),
            text("status", "`assessed`, `not assessed` (data are missing) or `not applicable`"),
            number("cross_section_beta", "-", "The annual β without the length effect"),
            DESIGN_FACTOR,
            DESIGN_BETA,
            number("design_probability", "-", "Of one cross-section at the grading level"),
            text("grade", "The worst grade of those three"),
            number("breach_probability", "-", "As given, or by the trees of the configuration"),
            DANGER_LEVEL,
            FACTOR_LEVEL,
            SHARE,
            text("note", "Why there is no result, or the mechanism's warnings"),
            number(
                "exit_distance_m", "m", "Of piping's exit at the grading level, from the inner toe"
            ),
            number(
                "exit_cover_m", "m", "The cover and the fill that are left on the aquifer there"
            ),
            *DAMAGE,
            text("breach_basis", "What stands between first damage and a breach; empty if nothing"),
        ),
        essential=True,
    ),
    ResultTable(
        "fragility",
        "combine_ring",
        "The curves, from the land to above the crest. A flood passes every lower level on its "
        "way up, so each probability, β and safety factor is the worst up to that level.",
        (
            SECTION,
            MECHANISM,
            LEVEL,
            number("probability", "-", "A breach anywhere in the section, given the level"),
            number("cross_section_probability", "-", "The same for one cross-section"),
            number("cross_section_beta", "-", "That as β"),
            number("beta_error", "-", "The solver's estimate of its error; `inf` if it has none"),
            number("safety_factor", "-", "At median values; `inf` where there is no load"),
            text("method", "The solver"),
            number("damage_probability", "-", "First damage anywhere in the section"),
            number("damage_cross_section_beta", "-", "The β of first damage at one cross-section"),
        ),
        essential=True,
    ),
    ResultTable(
        "section_fragility",
        "combine_ring",
        "The curve of each section for all mechanisms together.",
        (SECTION, LEVEL, number("probability", "-", "That any mechanism fails the section")),
    ),
    ResultTable(
        "loads",
        "combine_ring",
        "The floods at each section, with the uncertainty of the fit integrated out.",
        (
            SECTION,
            LEVEL,
            number(
                "exceedance_probability", "per year", "That the year's highest level is above it"
            ),
        ),
        essential=True,
    ),
    ResultTable(
        "influence",
        "combine_ring",
        "The design point at each level of each curve. In a slope, a soil's strength is its mean "
        "over the slip's depth.",
        (
            SECTION,
            MECHANISM,
            LEVEL,
            text("variable", "A `quantity` of `inputs.csv`; left out where α is within ±0.005"),
            number(
                "alpha", "-", "Positive where more is safer; α² is its share of the uncertainty"
            ),
            number("design_value", "as in `inputs.csv`", "Its value at the design point"),
        ),
    ),
    ResultTable(
        "scenarios",
        "combine_ring",
        "Each subsoil scenario and wind direction on its own. The other tables hold their "
        "mixture, and drawings show the likeliest.",
        (
            SECTION,
            MECHANISM,
            text("scenario", "Its name"),
            number("scenario_probability", "-", "That it is the true one"),
            number(
                "annual_probability", "per year", "Given it; empty if the mechanism cannot occur"
            ),
        ),
    ),
    ResultTable(
        "inputs",
        "ingest_tables",
        "Every input that applies to a section, including those of models that are not selected. "
        "Each scenario has a row `scenario_probability`.",
        (
            SECTION,
            text("quantity", "A soil's property is `<soil>.<property>`"),
            number("mean", "`unit`", "After conversion of units and ranges"),
            number("sd", "`unit`", "The standard deviation"),
            text("distribution", "Its family, or `fixed`"),
            text("unit", "Of the values in this row"),
            text("status", "`measured`, `derived` or `assumed`"),
            text("source", "Who says so"),
            text("file", "That of the input cell"),
            text("row", "Numbered as a spreadsheet does"),
            text("column", "As the file heads it"),
            number("shape", "-", "As given"),
            number("low", "`unit`", "The lower limit, as given"),
            number("high", "`unit`", "The upper limit, as given"),
            text("scenario", "The scenario in which the row holds; empty for the others"),
            text("read_by", "The mechanisms and studies that read this parameter or property"),
            text("typed", "That cell's text with decimal points, or a word for its many rows"),
        ),
        essential=True,
    ),
    ResultTable(
        "soil_statistics",
        "ingest_tables",
        "What the [laboratory tests](inputs.md#laboratory-tests) say. A characteristic value has "
        "5% beyond it.",
        (
            text("soil", "The soil's name"),
            text("property", "What was tested"),
            text("unit", "Of the values in this row"),
            count("tests", "Their number"),
            text("distribution", "The family that is used"),
            number("mean", "`unit`", "Of the tests"),
            number("sd", "`unit`", "Of the tests"),
            number("sd_of_mean", "`unit`", "The standard error of their mean"),
            number("point_low", "`unit`", "The low characteristic value at one point"),
            number("point_high", "`unit`", "The high one"),
            number("mean_low", "`unit`", "The low characteristic value of the mean"),
            number("mean_high", "`unit`", "The high one"),
            number("used_mean", "`unit`", "Of the normal or lognormal with those point limits"),
            number("used_sd", "`unit`", "Of that too. The tails that are used are Student's"),
        ),
    ),
    ResultTable(
        "ageing_fits",
        "ingest_tables",
        "The decay that was fitted to the [ageing tests](methods.md#ageing).",
        (
            text("soil", "The soil's name"),
            text("property", "What was tested"),
            count("tests", "Their number"),
            number("initial", "the property's", "The value before any cycle"),
            number("lasting", "-", "The share of it that is never lost"),
            number("cycles", "-", "The scale of the decay, in cycles"),
            number("residual_sd", "the property's", "The scatter of the tests around the fit"),
        ),
    ),
)

"""The result tables that an authority decides by."""

from ringdike.results.schema import ResultTable, count, flag, number, text
from ringdike.results.tables.common import (
    MECHANISM,
    NOTE,
    RING,
    SECTION,
    annual,
)

TABLES = (
    ResultTable(
        "risk",
        "combine_ring",
        "What breaches are [expected to cost](decisions.md#risk-and-the-standard). It has rows if "
        "there are consequences.",
        (
            RING,
            number("annual_damage", "money per year", "The expected damage"),
            number("annual_fatalities", "per year", "The expected number of deaths"),
            number("individual_risk", "per year", "One person's probability of death"),
        ),
    ),
    ResultTable(
        "fn_curve",
        "combine_ring",
        "The F–N curve.",
        (
            RING,
            number("fatalities", "-", "A number of deaths in one flood"),
            number("exceedance_probability", "per year", "Of at least so many"),
        ),
    ),
    ResultTable(
        "risk_by_level",
        "combine_ring",
        "What a flood of one level is expected to cost, counting the chance that the ring holds.",
        (
            RING,
            number("gauge_level_m", "m", "At the ring's gauge"),
            number("expected_damage", "money", "In that flood"),
            number("expected_fatalities", "-", "Likewise"),
        ),
    ),
    ResultTable(
        "verdict",
        "combine_ring",
        "The ring against its standard. It has rows if `standard` is configured.",
        (
            RING,
            text("criterion", "`ring`, a mechanism or `individual risk`"),
            number("value", "per year", "As computed"),
            number("limit", "per year", "As the standard allows"),
            text("verdict", "`meets`, `fails` or `unknown`"),
        ),
    ),
    ResultTable(
        "schemes",
        "combine_ring",
        "The usual remedy for a mechanism that is graded B or C.",
        (
            SECTION,
            MECHANISM,
            text("grade", "Of this mechanism"),
            count("scheme", "Its number in the study; empty if none fits"),
            text("advice", "The scheme in words"),
        ),
    ),
    ResultTable(
        "updating",
        "combine_ring",
        "What the flood of the hindcast [has proved](decisions.md#learning-from-the-dike).",
        (
            RING,
            text("section", "Empty for the ring"),
            text("mechanism", "A mechanism, or `all`"),
            number("beta_before", "-", "The annual β without that knowledge"),
            number("beta_survived", "-", "Given that the dike held"),
            number("beta_with_boils", "-", "Given the boils that were seen as well"),
        ),
    ),
    ResultTable(
        "drilling",
        "combine_ring",
        "Where a measurement could move the ring's β most.",
        (
            RING,
            SECTION,
            text("variable", "A `quantity` of `inputs.csv`"),
            flag("assumed", "Whether that is its status"),
            number("beta_if_low", "-", "The ring's, if the input is found to be low"),
            number("beta_if_high", "-", "The ring's, if it is found to be high"),
        ),
    ),
    ResultTable(
        "plans",
        "plan_strengthening",
        "The [plans](decisions.md#strengthening). This table and the next three are written if "
        "`strengthening` is configured.",
        (
            RING,
            text("plan", "The plan's name"),
            count("sections", "Those at which something is built"),
            number("cost", "money", "Of all its works"),
            *annual("Of the ring after them"),
            number("annual_damage", "money per year", "The expected damage after them"),
            number("cost_plus_risk", "money", "With the present value of that damage"),
            flag("proved_best", "Whether the search proved that no plan is better"),
            NOTE,
        ),
    ),
    ResultTable(
        "plan_works",
        "plan_strengthening",
        "What each plan builds.",
        (
            RING,
            text("plan", "The plan's name"),
            SECTION,
            text("measure", "The measure's name"),
            number("cost", "money", "For the whole section"),
        ),
    ),
    ResultTable(
        "plan_options",
        "plan_strengthening",
        "Every measure that was tried at each section, whether a plan has chosen it or not. Its "
        "effects are the search's estimates.",
        (
            RING,
            SECTION,
            text("measure", "The measure's name; empty for the section as it is"),
            number("cost", "money", "For the whole section"),
            *annual("Of this section after it"),
            number("estimated_beta", "-", "The ring's, if nothing else is built"),
            flag("outdone", "Whether an option that costs no more is at least as safe"),
        ),
    ),
    ResultTable(
        "order_of_works",
        "plan_strengthening",
        "The measures in the order in which they buy most safety.",
        (
            RING,
            count("step", "From 1"),
            SECTION,
            text("measure", "It replaces an earlier one at this section"),
            number("cost", "money", "Beyond that of the earlier one"),
            number("total_cost", "money", "Of all steps so far"),
            number("estimated_beta", "-", "The ring's after them"),
        ),
    ),
    ResultTable(
        "future",
        "look_ahead",
        "[The years ahead](decisions.md#the-years-ahead). This table and the next are written if "
        "`future` is configured.",
        (
            RING,
            text("scenario", "As configured"),
            text("section", "Empty for the ring"),
            count("year", "The calendar year"),
            *annual("In that year"),
        ),
    ),
    ResultTable(
        "deadlines",
        "look_ahead",
        "When the ring, or a section on its own, falls below the standard.",
        (
            RING,
            text("scenario", "As configured"),
            text("section", "Empty for the ring"),
            count("year_below_standard", "Empty if beyond the horizon"),
        ),
    ),
)

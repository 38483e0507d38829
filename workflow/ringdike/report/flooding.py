"""What the report's chapter on the floods behind the dike picks from the tables."""

from ringdike.model.flooding import Site
from ringdike.results.findings import Ring, records
from ringdike.results.store import Results, Row
from ringdike.results.stored import FLOOD_MAPS


def likeliest_sites(results: Results, ring: Ring) -> list[Site]:
    """All sites, by the sum of their sections' annual probabilities."""
    members = results.table("breach_sites", ring=ring.name)
    annual = members.section.map(results.table("sections").set_index("section").annual_probability)
    sums = annual.groupby(members.site).sum()
    return sorted(results.stored(FLOOD_MAPS, ring.name).sites, key=lambda own: -sums[own.section])


def site_of(results: Results, section: str) -> tuple[Row, list[Row]] | None:
    """The section's row of breach_sites.csv, and the floods of its site."""
    if not (results.config.flooding and (rows := results.rows("breach_sites", section))):
        return None
    return rows[0], records(results.table("inundations", site=rows[0]["site"]))

"""A region's report: an overview, and a page for each ring."""

import html
import re

import pandas as pd
from pypdf import PdfReader

from ringdike.results.manifest import differences
from ringdike.results.wording import about


def test_the_overview_leads_to_a_page_for_each_ring(region, reader):
    alone = region.tables()
    region.edit("config.yaml", "name:", "report: {ring_pages: true}\nname:")
    region.run()
    assert region.tables() == alone
    rings = pd.read_csv(region.out / "tables/ring.csv").sort_values("beta")
    overview = (region.out / "report.html").read_text("utf-8")
    links = dict.fromkeys(re.findall(r'href="(rings/[^"#]+)"', overview))
    assert "Map of the region" in overview
    for ring, link in zip(rings.itertuples(), links, strict=True):
        page = html.unescape((region.out / link).read_text("utf-8"))
        assert f"fails is <strong>{about(ring.annual_probability)} a year" in page
        assert set(re.findall(r"R(\d+)[WE]-001", page)) == {ring.ring[-3:]}
        places = re.findall(r'(?:id|data-about)="([^"]+)"', page)
        assert set(re.findall(r'href="#(?:section/)?([^"]+)"', page)) <= set(places)
        assert 'href="../../report.html"' in page
        assert (
            ring.ring in PdfReader((region.out / link).with_suffix(".pdf")).pages[0].extract_text()
        )
    assert not any(differences(region.out).values())

    reader.visited.add((region.out / next(iter(links))).as_uri())
    assert reader.open(region.out / "report.html").serious_findings() == []
    reader.all(".pin")[-1].click()
    reader.wait(lambda: reader.texts("h1") == [rings.ring.iloc[0]])

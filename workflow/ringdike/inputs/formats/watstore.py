"""Annual peaks in the WATSTORE card format that PeakFQ reads: fixed columns, a card per peak."""

import re

from ringdike.inputs.formats.usgs_peaks import FIELDS, peak_readings
from ringdike.inputs.gauges.column import Column
from ringdike.inputs.gauges.grid import station_rows
from ringdike.inputs.gauges.readings import Readings
from ringdike.inputs.gauges.source import Source

_PEAK_CARD = r"^3[ \w]\w{6}[ \w]{8}\d{4}[ \d]{4}[ \d.]{6}[\d. ]"
_OTHER_CARDS = tuple("ZHNYI2*#")
_HIGHEST_STAGE = re.compile(r"(?<= )(-?\d*\.\d\d?)(.*)")
"""Found by its decimal point: the USGS writes it two columns to the right of its manual's."""


def is_watstore(source: Source) -> bool:
    return bool(source.says(_PEAK_CARD))


def read_watstore(source: Source) -> Readings:
    cards = {}
    for row, line in enumerate(source.lines, 1):
        if line.startswith("3"):
            cards[row] = line.ljust(80)
        elif line.strip() and not line.upper().startswith(_OTHER_CARDS) and cards:
            raise source.error("this is no WATSTORE card", "A peak has a 3 in column 1.", row)
        elif re.match(r"\s+3\d{7}", line):
            raise source.error("this card is indented", "A peak has a 3 in column 1.", row)
    stations = Column(source, "2-16", list(cards), [card[1:16].strip() for card in cards.values()])
    rows = [stations.rows[index] for index in station_rows(stations)]
    cells = zip(*(_fields(cards[row]) for row in rows), strict=True)
    fields = {n: Column(source, n, rows, list(own)) for n, own in zip(FIELDS, cells, strict=True)}
    return peak_readings(fields, "WATSTORE")


def _fields(card: str) -> list[str]:
    date = "-".join(part.strip() or "00" for part in (card[16:20], card[20:22], card[22:24]))
    highest = _HIGHEST_STAGE.search(card, 59)
    own = card[24:31], card[31:43], card[43:51], card[51:55]
    return [
        date,
        *(field.strip() for field in (*own, *(highest.groups() if highest else ("", "")))),
    ]

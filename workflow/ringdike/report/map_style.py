"""The style with which QGIS opens the map: its table `layer_styles`, with one default QML."""

from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd
from matplotlib.colors import to_rgb

from ringdike.plots.palette import ANNUAL, GRADES, MUTED, Key


def style_table(layer: str, annual: bool) -> pd.DataFrame:
    """By annual probability, or by grade where there is none."""
    root = Element("qgis", version="3.28.0", styleCategories="Symbology")
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer")
    rules, symbols = SubElement(renderer, "rules", key="root"), SubElement(renderer, "symbols")
    for index, (condition, key) in enumerate(_rules(annual).items()):
        name = str(index)
        SubElement(rules, "rule", key=name, symbol=name, filter=condition, label=key.label)
        symbol = SubElement(symbols, "symbol", name=name, type="line", alpha="1")
        line = SubElement(symbol, "layer", {"class": "SimpleLine", "enabled": "1", "pass": "0"})
        colour = ",".join(str(round(255 * part)) for part in (*to_rgb(key.colour), 1))
        look = {"line_color": colour, "line_width": f"{key.width / 3:.1f}", "capstyle": "flat"}
        options = SubElement(line, "Option", type="Map")
        for option, value in look.items():
            SubElement(options, "Option", type="QString", name=option, value=value)
    row = {
        **{"f_table_catalog": "", "f_table_schema": "", "f_table_name": layer},
        **{"f_geometry_column": "geom", "styleName": layer, "styleQML": tostring(root, "unicode")},
        **{"styleSLD": "", "useAsDefault": True, "description": "", "owner": "", "ui": ""},
        "update_time": "",
    }
    return pd.DataFrame([row])


def _rules(annual: bool) -> dict[str, Key]:
    rules = {f"grade = '{name}'": Key(name, colour, width=5) for name, colour in GRADES.items()}
    if annual:
        ranges = zip(ANNUAL.items(), [2.0, *ANNUAL], strict=False)
        rules = {
            f"annual_probability >= {low} AND annual_probability < {high}": key
            for (low, key), high in ranges
        }
    return rules | {
        "annual_probability IS NULL" if annual else "grade NOT IN ('A', 'B', 'C')": Key(
            "no result", MUTED
        )
    }

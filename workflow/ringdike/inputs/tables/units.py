"""The units that a heading may name, by the spelling that `identifier` gives them."""

import math

_FOOT, _DAY = 0.3048, 86400.0
_GRAVITY = 9.81


def _spelt(*groups: tuple[str, float]) -> dict[str, float]:
    return {name: size for names, size in groups for name in names.split()}


DIMENSIONS = (
    _spelt(
        ("m metre metres meter meters", 1),
        *(("cm", 0.01), ("mm", 1e-3), ("um μm micron", 1e-6), ("km", 1e3)),
        *(("ft feet foot", _FOOT), ("in inch", _FOOT / 12)),
    ),
    _spelt(
        ("kpa kn_m2 kn_m_2", 1),
        *(("pa n_m2", 1e-3), ("mpa", 1e3), ("psf lb_ft2", 0.04788026), ("psi", 6.894757)),
        *(("kg_cm2 kgf_cm2", 98.0665), ("t_m2", 9.80665)),
    ),
    _spelt(
        ("kn_m3 kn_m_3", 1),
        *(("pcf lb_ft3", 0.1570875), ("g_cm3 t_m3 mg_m3", _GRAVITY), ("kg_m3", _GRAVITY / 1e3)),
    ),
    _spelt(
        *(("m_s m_sec", 1), ("cm_s cm_sec", 0.01), ("mm_s", 1e-3), ("km_h", 1 / 3.6)),
        *(("m_day m_d m_dag", 1 / _DAY), ("cm_day cm_d", 0.01 / _DAY), ("knots kn", 1852 / 3600)),
        *(("ft_s", _FOOT), ("ft_day ft_d", _FOOT / _DAY), ("mph", 0.44704)),
    ),
    _spelt(("m3_s cms cumecs", 1), ("ft3_s cfs", _FOOT**3)),
    _spelt(("deg degree degrees", 1), ("rad", 180 / math.pi)),
    _spelt(("h hr hour hours", 1), ("d day days", 24), ("s", 1 / 3600)),
)
_UNITS = sorted((name for units in DIMENSIONS for name in units), key=len, reverse=True)


def split_unit(name: str) -> tuple[str, str]:
    """conductivity_m_s is ('conductivity', 'm_s'). A name may have no unit."""
    unit = next((unit for unit in _UNITS if name.endswith(f"_{unit}")), "")
    stem = name.removesuffix(f"_{unit}")
    return (stem, unit) if unit and not stem.endswith("_per") else (name, "")


def conversions(unit: str) -> dict[str, float]:
    """What each unit of the same kind is worth in this one."""
    units = next((units for units in DIMENSIONS if unit in units), {})
    return {name: size / units[unit] for name, size in units.items()}


def is_unit(name: str) -> bool:
    return name in _UNITS

"""Draw the cross-sections of the manual, in which every geometric input is named.

Run: python tests/manual/drawings.py
"""

from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

IMAGES = Path(__file__).parents[2] / "docs/images"
INK, NAMED, BLUE = "#1c2430", "#8a2a0a", "#1f6cb0"
WATER, FILL, CLAY, SAND = "#d6e9f7", "#ddd7cf", "#c3d0a8", "#f5e7b8"
CONCRETE, NEW, OLD = "#8d949c", "#f6c9a0", "#bdb4a6"
WIDTH = 100


class Sheet:
    """A sketch that is 100 units wide, with the land at zero."""

    def __init__(self, bottom, top):
        self.figure = Figure(figsize=(10, (top - bottom) / 10))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(bottom, top))
        self.axes.set_axis_off()

    def area(self, colour, *points):
        self.axes.fill(*zip(*points, strict=True), color=colour, lw=0)

    def box(self, colour, left, right, bottom, top):
        self.area(colour, (left, bottom), (right, bottom), (right, top), (left, top))

    def line(self, *points, colour=INK, style="-", width=1.3):
        self.axes.plot(*zip(*points, strict=True), style, color=colour, lw=width, ms=4)

    def guide(self, *points):
        self.line(*points, style=":", width=0.8)

    def word(self, x, y, text, align="center"):
        self.axes.text(x, y, text, ha=align, va="center", size=9.5, style="italic", color=INK)

    def name(self, x, y, text, align="center", to=None):
        """An input's name, with a leader `to` its place."""
        font = {"family": "monospace", "size": 9.5, "color": NAMED, "ha": align, "va": "center"}
        leader = {"arrowstyle": "-", "color": NAMED, "lw": 0.6, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate(text, to or (x, y), (x, y), arrowprops=to and leader, zorder=5, **font)

    def arrow(self, start, end, style="<|-|>", colour=NAMED):
        arrow = {"arrowstyle": style, "color": colour, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate("", end, start, arrowprops=arrow | {"mutation_scale": 7})

    def across(self, left, right, y, text, at=None):
        self.arrow((left, y), (right, y))
        middle = (left + right) / 2
        self.name(*(at or (middle, y + 1.2)), text, to=at and (middle, y))

    def upright(self, x, bottom, top, text, align="left", at=None):
        self.arrow((x, bottom), (x, top))
        middle, beside = (bottom + top) / 2, x + (0.7 if align == "left" else -0.7)
        self.name(*(at or (beside, middle)), text, align, to=at and (x, middle))

    def level(self, left, right, y, text, colour=BLUE):
        self.line((left, y), (right, y), colour=colour, style="--", width=0.9)
        self.name(left + 0.5, y + 1.1, text, "left")

    def strata(self, cover, base):
        self.box(CLAY, 0, WIDTH, cover, 0)
        self.box(SAND, 0, WIDTH, base, cover)

    def dike(self, *points, river=None):
        if river:
            self.box(WATER, 0, points[1][0], 0, river)
        self.area(FILL, *points)
        self.line(*points)


def cross_section():
    s = Sheet(-20, 25)
    s.strata(-7, -15)
    s.dike((23, 0), (41, 17), (51, 17), (58, 10), (65, 10), (75, 0), river=13)
    s.area(WATER, (0, 0.1), (8, 0.1), (8, 0), (4, -7), (0, -7))
    s.line((0, -7), (4, -7), (8, 0), (23, 0))
    s.area("white", (83, 0.1), (92, 0.1), (89, -3), (86, -3))
    s.area(WATER, (84.2, -1.2), (90.8, -1.2), (89, -3), (86, -3))
    s.line((75, 0), (83, 0), (86, -3), (89, -3), (92, 0), (100, 0))
    s.level(0, 36.7, 13, "design_level_m")
    s.level(0, 30.4, 7, "wet_season_level_m")
    s.level(0, 25.6, 2.5, "daily_level_m")
    s.upright(29, 9, 13, "drawdown_m", "right")
    s.guide((22, 9), (32.5, 9))
    s.word(1, 23, "River", "left")
    s.word(99, 23, "Land", "right")
    s.name(24, 19.5, "crest_m ± crest_error_m", to=(41, 17))
    s.across(41, 51, 19, "crest_width_m")
    s.name(40, 8.5, "outer_slope", to=(34, 10.4))
    s.name(59, 7, "inner_slope", to=(70, 5))
    s.name(38, 3, "body_soil")
    s.upright(50, 0, 17, "berm_above_height_m", at=(52, 2.5))
    s.guide((51, 17), (68, 17))
    s.guide((65, 10), (68, 10))
    s.upright(67, 10, 17, "berm_depth_m")
    s.across(58, 65, 11, "berm_width_m", at=(62, 20.2))
    s.name(79, 10, "land_level_m", to=(78, 0))
    s.name(91, 6.5, "polder_level_m,\nexit_level_m", to=(88, -1.2))
    s.across(75, 86, -4.2, "exit_distance_m", at=(64, -4.2))
    s.guide((75, 0), (75, -18))
    s.upright(93, -3, 0, "exit_depth_m", "right", at=(99.5, -5.4))
    s.guide((89, -3), (94, -3))
    s.line((86, -7), (86, -3), colour=BLUE, width=2.5)
    s.upright(30, -7, 0, "thickness_m")
    s.upright(30, -15, -7, "thickness_m", at=(32, -13))
    s.word(15, -3.5, "cover")
    s.word(15, -13, "aquifer")
    s.arrow((4, -8.5), (86, -8.5))
    s.name(58, -9.9, "seepage_length_m")
    s.guide((4, -7), (4, -18))
    s.guide((23, 0), (23, -18))
    s.across(4, 23, -18, "foreland_m")
    s.across(75, 99.7, -18, "hinterland_m")
    s.name(98, -12, "hinterland_end", "right", to=(100, -12))
    s.word(23.5, -16.5, "outer toe", "left")
    s.word(74.5, -16.5, "inner toe", "right")
    return s


def survey():
    s = Sheet(-17, 21)
    s.strata(-8, -14)
    border = (0, -8), (66, -8), (86, -3.5), (100, -3.5)
    s.area(SAND, *border, (100, -9), (0, -9))
    s.line(*border, style="--", width=1)
    points = (20, 0), (36, 13), (46, 13), (55, 6), (66, 0)
    s.dike(*points, river=9)
    s.area(OLD, (26, 0), (35, 6), (43, 6), (53, 0))
    s.line((26, 0), (35, 6), (43, 6), (53, 0), style="--", width=1)
    s.line((2, 0), (11, 0), *points, (80, 0), (97, 0), style="-o")
    s.name(1, 19, "river_side: left", "left")
    s.name(10, 5, "outer_toe_m", to=(20, 0))
    s.name(28, 16.5, "outer_crest_m", to=(36, 13))
    s.name(54, 16.5, "inner_crest_m", to=(46, 13))
    s.name(72, 5, "inner_toe_m", to=(66, 0))
    s.name(66, 11, "x_m, y_m, level_m", to=(55, 6))
    s.word(75, 11, "of a surveyed point", "left")
    s.word(39.5, 2.5, "a zone")
    s.name(41, 9.5, "top", to=(41, 6))
    s.name(40, -4, "top", to=(40, -8))
    s.word(42.5, -4, "of the sand, a border", "left")
    s.guide((66, 0), (66, -12))
    s.guide((86, -3.5), (86, -12))
    s.across(66, 86, -12, "behind_toe_m")
    s.upright(86, -3.5, 0, "depth_m")
    s.arrow((2, -15.5), (22, -15.5), "-|>")
    s.name(23, -15.5, "x_m", "left")
    return s


def works():
    s = Sheet(-24, 21)
    s.strata(-7, -20)
    s.dike((15, 0), (31, 15), (39, 15), (55, 0), river=11)
    s.line((0, 0), (15, 0))
    s.area(NEW, (55, 0), (51.8, 3), (62, 3), (68, 0))
    s.area("white", (84, 0.1), (98, 0.1), (94, -4), (88, -4))
    s.line((51.8, 3), (62, 3), (68, 0), (84, 0), (88, -4), (94, -4), (98, 0), (100, 0))
    s.box(CONCRETE, 11, 15, -4, 0)
    s.across(11, 15, 1, "toe_wall_width_m", at=(9, 5.5))
    s.upright(10, -4, 0, "toe_wall_height_m", at=(0.5, -5.7))
    s.line((22, 0), (22, -16), width=3)
    s.guide((15, 0), (15, -12))
    s.across(15, 22, -11, "cutoff_offset_m", at=(7, -11))
    s.upright(23.5, -16, 0, "cutoff_depth_m", at=(25, -13))
    s.box(OLD, 33, 37, -5, 15)
    s.across(33, 37, 16.3, "core_width_m")
    s.upright(38, -5, 0, "core_depth_m", at=(39.5, -5.5))
    s.box(BLUE, 45, 55, -0.4, 0.4)
    s.across(45, 55, -1.3, "drain_width_m", at=(48.5, -3.1))
    s.guide((55, -23), (55, 15))
    s.word(55.5, 17, "inner toe")
    s.guide((68, 0), (68, 9))
    s.across(55, 68, 8, "berm_width_m")
    s.upright(59, 0, 3, "berm_thickness_m", at=(56, -3.1))
    s.guide((88, -4), (88, 15))
    s.across(55, 88, 13.5, "ditch_distance_m")
    s.across(88, 94, -5, "ditch_width_m", at=(93, -9))
    s.upright(92, -4, 0, "ditch_depth_m", "center", at=(94, 4))
    s.box("white", 74.3, 75.7, -17, 2.5)
    for x in (74.3, 75.7):
        s.line((x, 2.5), (x, -7), width=1)
        s.line((x, -7), (x, -17), style="--", width=1)
    s.upright(77, 0, 2.5, "well_outlet_m", at=(74, 6))
    s.upright(77, -17, 0, "well_depth_m", at=(79, -13))
    s.name(65, -13, "well_radius_m", to=(74.3, -13))
    s.guide((75, -17), (75, -23))
    s.across(55, 75, -22.8, "well_distance_m")
    s.word(2, -17.5, "aquifer", "left")
    return s


def slopes():
    s = Sheet(-8, 27)
    s.box(CLAY, 0, WIDTH, -8, 0)
    s.dike((18, 0), (45, 18), (62, 18), (86, 0), river=12)
    s.line((0, 0), (18, 0))
    s.line((86, 0), (100, 0))
    x = np.linspace(0, 20, 41)
    wave = 12 + 1.5 * np.sin(x * np.pi / 5)
    s.area(WATER, (0, 10), *zip(x, wave, strict=True), (20, 10))
    s.area("white", (0, 15), *zip(x, wave, strict=True), (20, 15))
    s.line(*zip(x, wave, strict=True), (36, 12), colour=BLUE, width=1)
    s.upright(7.5, 10.5, 13.5, "wave_height_m", "center", at=(8, 17))
    s.upright(2, 0, 13.3, "water_depth_m")
    s.line((21, 2.5), (29, 7.8), colour=CONCRETE, style="-o", width=5)
    s.line((29.5, 8.1), (37, 13.1), colour=INK, width=4)
    s.line((37.5, 13.4), (45, 18.3), colour="#4d8a2f", width=3)
    s.name(12, -3, "armour_bottom_m", to=(21, 2.3))
    s.name(31, -3, "armour_diameter_m", to=(25, 5))
    s.name(37, 3.5, "stone_bottom_m", to=(29.5, 8))
    s.name(22, 20, "stone_thickness_m", to=(33, 10.8))
    s.name(34, 24, "grass_bottom_m", to=(37.5, 13.5))
    for at in (56, 58, 60, 62):
        s.arrow((at, 21), (at, 18), "-|>", INK)
    s.across(56, 62, 22.3, "traffic_width_m")
    s.line((52, 18), (52, 12), width=2)
    s.line((52, 15), (52, 12), colour=BLUE, width=3)
    s.upright(53.3, 12, 18, "tension_crack_m", at=(68, 17))
    s.upright(50.7, 12, 15, "tension_crack_water_m", "center", at=(46, 8))
    angle = np.radians(np.linspace(-154, -64, 30))
    s.line(*np.c_[77.2 + 28 * np.cos(angle), 24.3 + 28 * np.sin(angle)], (91, 0), style="--")
    s.line((50, 3), (82, 3), colour=BLUE, width=2)
    s.across(50, 82, 4.2, "reinforcement_length_m", at=(86, 10))
    s.upright(52, 0, 3, "reinforcement_height_m", at=(46, -5.5))
    s.box(OLD, 93, 98, -8, 0)
    s.across(93, 98, 1.2, "plug_diameter_m", at=(93, 5))
    return s


def remains():
    s = Sheet(-4, 23)
    s.box(CLAY, 0, WIDTH, -4, 0)
    s.dike((8, 0), (35, 18), (40, 18), (56, 8), (72, 7), (92, 0), river=12)
    s.line((0, 0), (8, 0))
    s.line((92, 0), (100, 0))
    s.guide((40, 18), (54, 18), (58, 15.6), (84, 0))
    s.across(26, 49.6, 12, "remaining_width_m")
    s.name(44, 6, "scarp_slope", to=(52, 10.5))
    s.upright(57, 8, 16.2, "slip_sinking_share", at=(67, 15))
    s.word(67, 12.8, "of the height at which the slip begins", "left")
    s.word(52, 20, "the dike before the slip", "left")
    s.word(66, 3.5, "the slid mass")
    s.word(2, 9, "River", "left")
    return s


def measures():
    s = Sheet(-7, 24)
    s.box(CLAY, 0, WIDTH, -7, 0)
    outline = (
        *((6, 0), (12, 4), (22, 4), (37, 14), (41.5, 17), (48.5, 17)),
        *((64, 6), (72, 6), (78, 2), (92, 2), (95, 0)),
    )
    s.area(NEW, *outline)
    s.dike((23, 0), (37, 14), (44, 14), (58, 0))
    s.line((0, 0), *outline, (100, 0))
    s.word(40.5, 5, "the dike today")
    s.upright(43, 14, 17, "raise_crest_m", "center", at=(43, 21.5))
    s.name(24, 14, "outer_slope", to=(31, 10))
    s.name(60, 17.5, "inner_slope", to=(54, 13.1))
    s.across(12, 22, 5.2, "outer_berm_width_m", at=(11, 9.5))
    s.upright(16, 0, 4, "outer_berm_height_m", "center", at=(16, -3.5))
    s.across(64, 72, 7.2, "inner_berm_width_m", at=(72, 12.5))
    s.upright(67, 0, 6, "inner_berm_height_m", "center", at=(62, -3.5))
    s.across(81, 95, 3.3, "piping_berm_width_m", at=(89, 7.5))
    s.guide((78, 2), (81, 0), (81, 4))
    s.upright(87, 0, 2, "piping_berm_thickness_m", "center", at=(87, -3.5))
    return s


def structures():
    s = Sheet(-17, 22)
    for left, right, river in ((0, 46, 18), (53, 100, 66)):
        s.box(CLAY, left, right, -17, 0)
        s.box(WATER, left, river, 0, 13)
        s.line((left, 0), (right, 0))
    s.word(1, 20, "A flood wall", "left")
    s.box(CONCRETE, 18, 20, -4, 16)
    s.box(CONCRETE, 8, 30, -6, -4)
    s.name(29, 16, "crest_m", to=(20, 16))
    s.name(39, 4, "land_level_m", to=(39, 0))
    s.across(8, 18, -3, "wall_heel_m")
    s.upright(31, -6, 0, "wall_embedment_m")
    s.arrow((17, -5), (17, -11), "-|>", INK)
    s.word(16, -9, "weight", "right")
    s.guide((30, -6), (30, -15))
    s.guide((8, -6), (8, -15))
    s.across(17, 30, -10, "wall_weight_arm_m", at=(38.5, -12))
    s.across(8, 30, -15, "wall_base_width_m")
    s.word(54, 20, "A sluice", "left")
    s.area(FILL, (66, 8), (66, 16), (80, 16), (90, 8))
    s.box(WATER, 66, 100, 0, 3)
    s.box(WATER, 66, 90, 0, 7)
    s.box(CONCRETE, 66, 90, 7, 8.5)
    s.box(CONCRETE, 66, 90, -1.5, 0)
    s.line((67, -1.5), (67, -10), width=3)
    s.upright(70, 0, 7, "opening_height_m")
    s.name(59, 4, "sill_level_m", to=(66, 0))
    s.name(93, 14, "polder_level_m", to=(96, 3))
    path = (65.3, 0), (65.3, -11), (68.5, -11), (68.5, -2.5), (91, -2.5), (91, 0)
    s.line(*path, colour=BLUE, style="--")
    s.across(65.3, 91, -15, "creep_horizontal_m")
    s.upright(70, -11, -2.5, "creep_vertical_m")
    s.word(71, -9, "down and up again", "left")
    return s


def plan():
    s = Sheet(-13, 21)
    s.box(WATER, 0, WIDTH, 4, 21)
    s.box(CLAY, 0, WIDTH, -13, 4)
    s.box(FILL, 0, WIDTH, -3, 4)
    s.word(1, 19, "River, seen from above", "left")
    for x in (8, 42):
        s.line((x, -10), (x, 4), style="--", width=1)
    s.line((20, -6), (20, 4), width=2.5)
    s.name(8, -11.3, "from_m")
    s.name(42, -11.3, "to_m")
    s.name(20, -7.5, "chainage_m")
    s.word(31, 0.5, "the section's reach")
    s.arrow((20, 4), (20, 13), "-|>")
    s.name(19, 10, "orientation_deg", "right")
    s.arrow((21, 4), (44, 21))
    s.name(35, 12, "fetch_m", "left")
    s.line(*((x, -6) for x in (50, 58, 66)), style="o")
    s.across(50, 58, -8, "well_spacing_m", at=(54, -11.3))
    s.box(WATER, 70, 75, -3, 4)
    s.across(70, 75, 5.5, "overflow_width_m")
    s.box(CONCRETE, 87, 93, -4, 5)
    s.box(WATER, 88, 92, -4, 5)
    s.across(88, 92, 6.5, "opening_width_m")
    return s


DRAWINGS = cross_section, survey, works, slopes, remains, measures, structures, plan


def path_of(drawing):
    return IMAGES / f"{drawing.__name__.replace('_', '-')}.svg"


if __name__ == "__main__":
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ringdike"}):
        for drawing in DRAWINGS:
            drawing().figure.savefig(path_of(drawing), metadata={"Date": None, "Creator": None})

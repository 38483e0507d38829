"""The landside slope slides while the flood stands against the dike."""

from dataclasses import replace

from ringdike.limit_states.slope import SlopeFailure


class InnerSlope(SlopeFailure):
    direction = 1
    place = 3
    traits = replace(SlopeFailure.traits, remedy="weight")

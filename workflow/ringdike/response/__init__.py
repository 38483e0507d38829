"""How a section's ground answers a flood: heads, pore pressures, slips and scour."""

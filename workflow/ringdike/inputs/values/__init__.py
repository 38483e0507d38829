"""From cells to quantities, with their spread, place and origin."""

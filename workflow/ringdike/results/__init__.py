"""What each result table holds, and how results are stored and read."""

"""How a run is divided into jobs, and how its results survive faults."""

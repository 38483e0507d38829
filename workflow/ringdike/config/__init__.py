"""The configuration's keys, and how its file is read."""

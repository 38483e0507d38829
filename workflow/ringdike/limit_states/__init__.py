"""What a mechanism is, and what several of them share."""

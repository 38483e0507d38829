"""What only one paper or one national code needs."""

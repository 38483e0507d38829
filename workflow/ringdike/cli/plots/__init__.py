"""What the commands draw with --plot."""

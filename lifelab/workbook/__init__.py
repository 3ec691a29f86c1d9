"""What the notebooks need: explorers, exercises, and the command that opens the course."""

"""Data gathering that several workflows share."""

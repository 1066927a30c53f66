"""Models fitted to data, and the one way in which all of them are scored."""

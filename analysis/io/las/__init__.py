"""Log ASCII Standard files: versions 1.2, 2.0 and 3.0 are read, and 2.0 is written."""

"""Everything in Lithoscope that is not the browser."""

__version__ = "0.1.0"

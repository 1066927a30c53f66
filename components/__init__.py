"""The browser side of Lithoscope."""

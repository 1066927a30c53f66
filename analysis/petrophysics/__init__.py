"""Log analysis: lithology, shale volume, porosity, saturation and minerals."""

"""File formats: one module a format, file to model and back."""

"""Pure builders: data in, a Plotly figure as plain dicts out."""

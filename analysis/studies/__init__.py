"""Studies: workflow steps in a TOML file, whose outputs feed later steps."""

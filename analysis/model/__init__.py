"""The records that every layer shares, with their units and curve families."""

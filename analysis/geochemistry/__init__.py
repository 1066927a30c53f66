"""Source rocks: Rock-Eval screening, maturity, and TOC from ΔlogR."""

"""Serving: routes, access and background jobs."""

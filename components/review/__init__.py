"""Team review: saved views, comments, and following a presenter. They work on every tab."""

"""Team review on every tab: the sidebar, the banner, and following a presenter."""

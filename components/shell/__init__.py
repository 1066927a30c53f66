"""The frame around the tabs: header, well list, and the loop from view to page."""

"""What a tab is written with: the view it reads, the page it fills, the actions it offers."""

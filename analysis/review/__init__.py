"""What a team keeps about its views: saved views and comments."""

"""The project folder, its migrations, and the result cache."""

"""The commands that need no browser. A module here adds its own in ``register(commands)``."""

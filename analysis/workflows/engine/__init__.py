"""What every workflow is made of, and how one is found, run, cached and saved."""

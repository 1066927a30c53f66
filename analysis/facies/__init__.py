"""Rock types by clustering, and facies by classification."""

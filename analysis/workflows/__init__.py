"""One module or package a workflow, named after it. Each defines ``WORKFLOW``."""

"""One module or package a tab. Each defines ``TAB``."""

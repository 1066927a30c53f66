"""Tables in text files and workbooks: finding their cells, header and units."""

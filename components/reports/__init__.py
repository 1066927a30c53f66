"""Reviews and studies as single HTML files that work offline and print well."""

"""From sheets of columns to well data: what each column is, in which unit, and for which well."""

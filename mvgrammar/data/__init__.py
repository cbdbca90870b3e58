"""Taking tables in: columns, types, missing values, files."""

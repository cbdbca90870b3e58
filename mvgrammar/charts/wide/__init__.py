"""Charts of many columns of one table."""

"""A fit: its arrays, its tables, and what can be done with it afterwards."""

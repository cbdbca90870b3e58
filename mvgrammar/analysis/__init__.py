"""Tables in, tidy tables out; one method a file."""

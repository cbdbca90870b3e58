"""The gallery: one short script an example, and the builder of the site that shows them."""

"""One panel of layers, and a matrix of them."""

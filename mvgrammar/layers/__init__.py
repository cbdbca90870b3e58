"""The grammar: layers say what to draw, and the chart that holds them says where."""

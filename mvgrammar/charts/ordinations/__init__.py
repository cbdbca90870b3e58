"""The biplot and its companions."""

"""The preparation that related methods share: counts, predictors, distances, sparse tables."""

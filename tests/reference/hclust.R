# Writes hclust.json. Run from this folder: Rscript hclust.R
parts <- function(tree) {
  list(merge = tree$merge, height = tree$height, order = tree$order, cut = unname(cutree(tree, 4)))
}
methods <- c(
  single = "single", complete = "complete", average = "average",
  weighted = "mcquitty", ward = "ward.D2"
)
x <- as.matrix(mtcars)
gappy <- x[1:12, ]
gappy[seq(3, length(gappy), by = 7)] <- NA
metrics <- c(euclidean = "euclidean", cityblock = "manhattan", chebyshev = "maximum")

jsonlite::write_json(
  list(
    trees = lapply(methods, function(method) parts(hclust(dist(x), method))),
    scaled = parts(hclust(dist(scale(x)))),
    correlation = parts(hclust(as.dist(1 - cor(t(x))), "average")),
    cut_at_150 = unname(cutree(hclust(dist(x)), h = 150)),
    gaps = c(
      lapply(metrics, function(metric) c(dist(gappy, metric))),
      list(correlation = c(as.dist(1 - cor(t(gappy), use = "pairwise"))))
    ),
    gaps_scaled = parts(hclust(dist(scale(gappy))))
  ),
  "hclust.json", digits = 13
)

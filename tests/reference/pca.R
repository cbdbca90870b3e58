# Writes pca.json. Run from this folder: Rscript pca.R
parts <- function(fit) list(sdev = fit$sdev, rotation = unname(fit$rotation), x = unname(fit$x))

x <- as.matrix(mtcars[, c("mpg", "disp", "hp", "drat", "qsec")])
weighted <- function(cor) {
  moments <- cov.wt(x, wt = mtcars$carb, cor = cor)
  axes <- eigen(if (cor) moments$cor else moments$cov, symmetric = TRUE)
  spread <- if (cor) sqrt(diag(moments$cov)) else FALSE
  scores <- scale(x, moments$center, spread) %*% axes$vectors
  parts(list(sdev = sqrt(axes$values), rotation = axes$vectors, x = scores))
}

first <- prcomp(x[1:24, ], scale. = TRUE)
plane <- prcomp(x, scale. = TRUE)$x[, 1:2]

jsonlite::write_json(
  list(
    scaled = parts(prcomp(x, scale. = TRUE)),
    unscaled = parts(prcomp(x)),
    weighted_scaled = weighted(TRUE),
    weighted_unscaled = weighted(FALSE),
    first_24 = parts(first),
    predicted = unname(predict(first, x[25:32, ])),
    wt_on_plane = unname(fitted(lm(mtcars$wt ~ plane)))
  ),
  "pca.json", digits = 12
)

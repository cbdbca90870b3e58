# Writes categorical.json. Run from this folder: Rscript categorical.R
# Cells are listed with the last variable changing fastest, as crosstab lists them.
cells <- function(table) as.vector(aperm(table))

independence <- function(table) {
  fit <- loglin(table, as.list(seq_along(dim(table))), fit = TRUE, print = FALSE)
  list(
    expected = cells(fit$fit),
    residual = cells((table - fit$fit) / sqrt(fit$fit)),
    statistic = fit$pearson,
    df = fit$df,
    p_value = pchisq(fit$pearson, fit$df, lower.tail = FALSE)
  )
}

gears <- table(mtcars$cyl, mtcars$gear)
test <- suppressWarnings(chisq.test(gears))

jsonlite::write_json(
  list(
    titanic = independence(Titanic),
    hair = independence(HairEyeColor),
    gears = list(
      statistic = unname(test$statistic),
      df = unname(test$parameter),
      p_value = test$p.value,
      cramers_v = unname(sqrt(test$statistic / sum(gears) / 2)),
      given_gear = cells(prop.table(gears, 2))
    )
  ),
  "categorical.json", digits = I(12), auto_unbox = TRUE
)

# Writes survey.json. Run from this folder: Rscript survey.R
# Real measurements stand in for weights: a car's displacement, and a day's wind.
suppressMessages(library(survey))
design <- function(rows, weights) svydesign(~1, weights = weights, data = rows)

rao_scott <- function(formula, rows = mtcars) {
  test <- svychisq(formula, design(rows, ~disp))
  unname(c(test$statistic, test$parameter, test$p.value))
}

month <- function(rows) {
  days <- design(rows[!is.na(rows$Ozone), ], ~Wind)
  mean <- svymean(~Ozone, days)
  quartiles <- svyquantile(~Ozone, days, 1:3 / 4, qrule = "school", ci = FALSE)
  list(
    n = nrow(days), mean = coef(mean)[[1]], se = SE(mean)[[1]],
    ci = as.vector(confint(mean, df = degf(days))), sd = sqrt(coef(svyvar(~Ozone, days))[[1]]),
    sum = coef(svytotal(~Ozone, days))[[1]], quartiles = as.vector(quartiles$Ozone)
  )
}

pair <- function(x, y, ranked) {
  rows <- na.omit(data.frame(x = airquality[[x]], y = airquality[[y]], w = airquality$Wind))
  midranks <- function(v) sapply(v, function(a) sum(rows$w * ((v < a) + (v == a) / 2)))
  if (ranked) rows[1:2] <- lapply(rows[1:2], midranks)
  covariance <- svyvar(~ x + y, design(rows, ~w))
  t <- covariance[1, 2] / sqrt(vcov(covariance)[2, 2])
  r <- cov.wt(rows[1:2], rows$w, cor = TRUE)$cor[1, 2]
  list(x = x, y = y, r = r, n = nrow(rows), p_value = 2 * pt(-abs(t), nrow(rows) - 2))
}
pairs <- function(ranked) {
  combn(c("Ozone", "Solar.R", "Temp", "Day"), 2, function(p) pair(p[1], p[2], ranked), FALSE)
}

cars <- transform(mtcars, cyl = factor(cyl), gear = factor(gear))
model <- function(response) {
  formula <- reformulate(c("wt", "cyl"), response)
  table <- unname(coef(summary(svyglm(formula, design(cars, ~disp)))))
  list(
    estimate = table[, 1], std_error = table[, 2], p_value = table[, 4],
    r_squared = summary(lm(formula, cars, weights = disp))$r.squared
  )
}

mixed <- FactoMineR::FAMD(
  cars[c("mpg", "hp", "qsec", "cyl", "gear")], 3, graph = FALSE, row.w = cars$disp
)

jsonlite::write_json(
  list(
    rao_scott = list(
      "cyl am" = rao_scott(~ cyl + am), "cyl gear" = rao_scott(~ cyl + gear),
      "vs am" = rao_scott(~ vs + am)
    ),
    manual_cars = rao_scott(~ cyl + vs, mtcars[mtcars$am == 1, ]),
    months = unname(lapply(split(airquality, airquality$Month), month)),
    pearson = pairs(FALSE),
    spearman = pairs(TRUE),
    regression = lapply(c(mpg = "mpg", qsec = "qsec"), model),
    famd = list(
      variance = unname(mixed$eig[, 1]), scores = unname(mixed$ind$coord),
      centroids = unname(mixed$quali.var$coord), cos2 = unname(mixed$quali.var$cos2)
    )
  ),
  "survey.json", digits = I(12), auto_unbox = TRUE
)

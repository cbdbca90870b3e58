# Writes pairs.json. Run from this folder: Rscript pairs.R
air <- airquality[, c("Ozone", "Solar.R", "Wind", "Temp")]

correlations <- function(method) {
  test <- function(x, y) cor.test(air[[x]], air[[y]], method = method, exact = FALSE)$p.value
  list(
    r = unname(cor(air, use = "pairwise.complete.obs", method = method)),
    p = unname(outer(names(air), names(air), Vectorize(test)))
  )
}

grid <- function(x) seq(min(x), max(x), length.out = 80)
kept <- seq(1, 80, length.out = 12)

curve <- function(x, y, span, at = grid(x)[kept]) {
  statistics <- if (length(x) < 500) "exact" else "approximate"
  fit <- loess(y ~ x, span = span, surface = "direct", statistics = statistics)
  found <- predict(fit, data.frame(x = at), se = TRUE)
  list(y = unname(found$fit), margin = unname(qt(0.975, found$df) * found$se.fit))
}

# 2,100 different values of x, which any language can make again.
i <- 1:2100
long_x <- exp(2 * sin(i))
long_y <- sin(long_x) + cos(i * i) / 2

line <- with(cars, predict(lm(dist ~ speed), data.frame(speed = grid(speed)[kept]), interval = "confidence"))
width <- bw.nrd0(faithful$eruptions)

jsonlite::write_json(
  list(
    pearson = correlations("pearson"),
    spearman = correlations("spearman"),
    kendall = correlations("kendall"),
    kept = floor(kept) - 1,
    loess = lapply(c("0.4" = 0.4, "0.75" = 0.75, "2" = 2), function(s) curve(cars$speed, cars$dist, s)),
    three_values = suppressWarnings(curve(mtcars$cyl, mtcars$mpg, 0.75, c(4, 6, 8))$y),
    long = curve(long_x, long_y, 0.3),
    linear = unname(line),
    inverse = unname(coef(lm(speed ~ dist, cars))),
    axis = unname(prcomp(cars)$rotation[, 1]),
    boxes = lapply(split(chickwts$weight, chickwts$feed), function(x) boxplot.stats(x)[c("stats", "out")]),
    histogram = hist(faithful$eruptions, seq(1.6, 5.2, 0.2), right = FALSE, plot = FALSE)$counts,
    density = sapply(grid(faithful$eruptions)[kept], function(at) mean(dnorm(at, faithful$eruptions, width)))
  ),
  "pairs.json", digits = I(12)
)

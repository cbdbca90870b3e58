# Writes compare.json. Run from this folder: Rscript compare.R
# Each case is a table with a `group`, and what R's tests say about its other columns.
air <- with(airquality, data.frame(group = month.abb[Month], Ozone, Solar.R, Wind))
i <- 1:130
untied <- data.frame(group = rep(c("a", "b", "c"), c(7, 49, 74)), u = sin(i * i) + i / 100)
untied$v <- replace(cos(i^3) - i / 90, c(2, 20, 60:90), NA)
lone <- data.frame(group = c(as.character(PlantGrowth$group), "lone"), weight = c(PlantGrowth$weight, 7.1))
j <- 1:36
visits <- data.frame(
  group = rep(c("before", "during", "later"), each = 12), subject = rep(1:12, 3),
  smooth = sin(j * j) + j / 30, whole = round(3 * cos(j^3) + j / 10)
)
visits$gaps <- replace(visits$smooth^2, c(3, 17), NA)

each_pair <- function(table, test) {
  groups <- unique(table$group)
  rows <- list()
  for (name in setdiff(names(table), c("group", "subject"))) {
    for (pair in combn(groups, 2, simplify = FALSE)) {
      rows[[length(rows) + 1]] <- test(table[[name]], factor(table$group, groups), pair[1], pair[2])
    }
  }
  found <- as.data.frame(do.call(rbind, rows))
  transform(found, holm = p.adjust(p_value, "holm"), fdr = p.adjust(p_value, "fdr"))
}

# A group of one stops pairwise.t.test, so there the p-value is that of each t.test.
two_sample <- function(single, all, ...) function(y, g, a, b) {
  one <- tryCatch(single(y[g == b], y[g == a], ...), error = function(e) list(statistic = NA, p.value = NA))
  p <- tryCatch(all(y, g, p.adjust.method = "none", ...)$p.value[b, a], error = function(e) one$p.value)
  c(statistic = unname(one$statistic), p_value = p)
}
unpooled <- function(...) pairwise.t.test(..., pool.sd = FALSE)
tukey <- function(y, g, a, b) {
  row <- TukeyHSD(aov(y ~ g))$g[paste0(b, "-", a), ]
  c(difference = row[["diff"]], p_value = row[["p adj"]])
}

case <- function(table, ...) list(
  table = table,
  welch = each_pair(table, two_sample(t.test, unpooled, ...)),
  wilcoxon = suppressWarnings(each_pair(table, two_sample(wilcox.test, pairwise.wilcox.test, ...))),
  tukey = each_pair(table, tukey)[c("difference", "p_value")]
)

jsonlite::write_json(
  list(air = case(air), untied = case(untied), lone = case(lone), visits = case(visits, paired = TRUE)),
  "compare.json", digits = I(15), dataframe = "columns", na = "null"
)

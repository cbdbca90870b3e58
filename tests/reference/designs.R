# Writes designs.json. Run from this folder: Rscript designs.R
suppressMessages(library(vegan))
set.seed(1)
MANY <- 9999

sites <- read.csv("bioenv.csv", row.names = 1, stringsAsFactors = TRUE)
sites$block <- factor(rep(1:5, each = 6))
sites$half <- factor(as.integer(sites$block) > 2)
sites$subject <- factor(rep(1:10, each = 3))
sites$visit <- factor(rep(1:3, 10))
sites$arm <- factor(rep(rep(1:2, each = 3), 5))
species <- sites[1:5]
bray <- vegdist(species)

terms <- function(table) {
  list(df = table[[1]], sums = table[[2]], f = I(na.omit(table$F)), p = I(na.omit(table[["Pr(>F)"]])))
}
test <- function(right, by = "terms", permutations = MANY) {
  terms(adonis2(reformulate(right, "bray"), sites, by = by, permutations = permutations))
}
pair <- function(levels) {
  rows <- sites$sediment %in% levels
  found <- adonis2(vegdist(species[rows, ]) ~ sediment, droplevels(sites[rows, ]), permutations = MANY)
  list(a = levels[1], b = levels[2], r_squared = found$R2[1], f = found$F[1], p = found[1, "Pr(>F)"])
}
whole <- how(plots = Plots(sites$subject, "free"), within = Within("none"), nperm = MANY)
inside <- how(blocks = sites$subject, nperm = MANY)
nested <- lm(a ~ half + block, sites)
ready <- dbrda(sqrt(bray) ~ sediment + depth, sites)

jsonlite::write_json(
  list(
    sequential = lapply(
      list(
        "sediment depth sediment:depth", "depth temperature depth:temperature",
        "arm visit arm:visit", "arm arm:visit", "arm:visit", "sediment:depth"
      ),
      function(text) c(list(by = text), test(strsplit(text, " ")[[1]]))
    ),
    marginal = test(c("temperature", "sediment", "depth", "sediment:depth"), "margin"),
    whole = test("arm * visit", permutations = whole),
    inside = test("arm * visit", permutations = inside),
    pairs = combn(levels(sites$sediment), 2, pair, simplify = FALSE),
    centroids = unname(betadisper(bray, sites$sediment, type = "centroid")$distances),
    lm = unname(coef(summary(lm(a ~ sediment * depth, sites)))),
    nested = unname(coef(summary(nested))),
    rda = terms(anova(rda(species ~ temperature + sediment * depth, sites), by = "margin", permutations = MANY)),
    cca = terms(anova(cca(species ~ temperature + sediment, sites), by = "margin", permutations = MANY)),
    ready = list(eigenvalues = unname(ready$CCA$eig), lc = unname(ready$CCA$u))
  ),
  "designs.json",
  digits = 12, auto_unbox = TRUE
)

# Writes inference.json. Run from this folder: Rscript inference.R
suppressMessages({
  library(vegan)
  library(FactoMineR)
})
set.seed(1)
MANY <- 9999

plain <- function(m) unname(as.matrix(m)[, , drop = FALSE])
two <- function(m) plain(m)[, 1:2]
sites <- read.csv("bioenv.csv", row.names = 1, stringsAsFactors = TRUE)
sites$block <- factor(rep(1:5, each = 6))
species <- sites[1:5]
bray <- vegdist(species)
hellinger <- decostand(species, "hellinger")

terms <- function(table) {
  list(df = table[[1]], sums = table[[2]], f = I(na.omit(table$F)), p = I(na.omit(table[["Pr(>F)"]])))
}
spread <- function(distances) {
  terms(permutest(betadisper(distances, sites$sediment, type = "centroid"), permutations = MANY)$tab)
}
constrained <- function(fit) {
  list(
    eigenvalues = unname(fit$CCA$eig), total = fit$tot.chi, lc = two(fit$CCA$u),
    wa = two(fit$CCA$wa), anova = terms(anova(fit, by = "terms", permutations = MANY))
  )
}
fitted_to <- function(fit) {
  found <- envfit(fit, sites[c("depth", "temperature", "sediment")], MANY, scaling = 1)
  # With unequal weights, envfit's R2 of a number is a little off that of the regression it fits.
  axes <- scores(fit, display = "sites", choices = 1:2, scaling = 1)
  exact <- function(y) summary(lm(y ~ axes, weights = weights(fit)))$r.squared
  numbers <- if (inherits(fit, "rda")) found$vectors$r else sapply(sites[7:8], exact)
  list(r = unname(c(numbers, found$factors$r)), p = c(found$vectors$pvals, found$factors$pvals))
}
canonical <- cca(species ~ temperature + sediment + pollution, sites)

mixed <- FAMD(sites[6:9], ncp = 5, graph = FALSE)
described <- PCA(sites[c(1:5, 9)], quali.sup = 6, scale.unit = FALSE, graph = FALSE)
answers <- data.frame(lapply(mtcars[c("cyl", "gear", "am", "vs")], factor))
survey <- MCA(answers, quali.sup = 4, graph = FALSE)

# stats::varimax stops at a change of 1e-5 unless it is told otherwise.
rotated <- psych::principal(mtcars, 3, eps = 1e-15)
items <- na.omit(psych::bfi[1:25])
seven <- psych::principal(items, 7, eps = 1e-15)
invisible(capture.output(
  parallel <- psych::fa.parallel(mtcars, fa = "pc", n.iter = 500, plot = FALSE)
))
apart <- dist(scale(mtcars))
widths <- cluster::silhouette(cutree(hclust(apart, "average"), 5), apart)

jsonlite::write_json(
  list(
    transforms = list(
      log = plain(log(species + 0.5)), log1p = plain(log1p(species)), sqrt = plain(sqrt(species)),
      proportion = plain(decostand(species, "total")), hellinger = plain(hellinger),
      clr = plain(decostand(species, "clr", pseudocount = 0.5))
    ),
    permanova = list(
      bray = terms(adonis2(bray ~ temperature + sediment + depth, sites, MANY, by = "terms")),
      hellinger = terms(adonis2(dist(hellinger) ~ sediment + temperature, sites, MANY, by = "terms")),
      strata = terms(adonis2(bray ~ temperature + depth, sites, MANY, by = "terms", strata = sites$block))
    ),
    dispersion = list(braycurtis = spread(bray), euclidean = spread(dist(species))),
    constrained = list(
      rda = constrained(rda(hellinger ~ temperature + sediment + pollution, sites)),
      partial_rda = constrained(rda(species ~ temperature + depth + Condition(sediment), sites, scale = TRUE)),
      dbrda = constrained(dbrda(bray ~ temperature + sediment + pollution, sites)),
      partial_dbrda = constrained(dbrda(bray ~ depth + pollution + Condition(sediment), sites)),
      cca = constrained(canonical),
      partial_cca = constrained(cca(species ~ temperature + depth + Condition(sediment), sites))
    ),
    cca_species = two(canonical$CCA$v),
    envfit = list(pca = fitted_to(rda(hellinger)), ca = fitted_to(cca(species)), cca = fitted_to(canonical)),
    famd = list(
      eigenvalues = unname(mixed$eig[, 1]), rows = plain(mixed$ind$coord),
      numbers = plain(mixed$quanti.var$coord), levels = plain(mixed$quali.var$coord),
      contributions = plain(rbind(mixed$quanti.var$contrib, mixed$quali.var$contrib)),
      cos2 = plain(rbind(mixed$quanti.var$cos2, mixed$quali.var$cos2))
    ),
    centroids = list(rows = two(described$ind$coord), levels = two(described$quali.sup$coord)),
    mca_levels = list(rows = two(survey$ind$coord), levels = two(survey$quali.sup$coord)),
    contributions = list(contribution = two(described$var$contrib), cos2 = two(described$var$cos2)),
    varimax = list(loadings = plain(unclass(rotated$loadings)), scores = plain(rotated$scores)),
    varimax_of_seven = plain(unclass(seven$loadings)),
    distances = list(
      jaccard = head(c(vegdist(species, "jaccard", binary = TRUE)), 29),
      ruzicka = head(c(vegdist(species, "jaccard")), 29),
      canberra = head(c(vegdist(species, "canberra")), 29)
    ),
    parallel = list(expected = unname(parallel$pc.simr), keep = parallel$ncomp),
    broken_stick = unname(bstick(rda(mtcars, scale = TRUE))),
    silhouette = list(cluster = widths[, 1], neighbor = widths[, 2], width = widths[, 3])
  ),
  "inference.json", digits = 10, auto_unbox = TRUE
)

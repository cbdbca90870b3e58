# Writes descriptions.json. Run from this folder: Rscript descriptions.R
sites <- read.csv("bioenv.csv", row.names = 1, stringsAsFactors = TRUE)
cars <- mtcars[c("cyl", "mpg", "wt", "gear")]
cars[c("cyl", "gear")] <- lapply(cars[c("cyl", "gear")], factor)

described <- function(weights) {
  found <- FactoMineR::catdes(cars, 1, proba = 1, row.w = weights)
  lapply(levels(cars$cyl), function(group) {
    numbers <- found$quanti[[group]][c("mpg", "wt"), c(2, 3, 1, 6)]
    shares <- found$category[[group]][paste0("gear=", 3:5), c(2, 3, 5, 4)]
    unname(rbind(numbers, sweep(shares, 2, c(100, 100, 1, 1), "/")))
  })
}
oblique <- function(fit) {
  list(pattern = unname(unclass(fit$loadings)), phi = unname(fit$Phi), variance = unname(fit$Vaccounted[1, ]))
}
# promax starts with a varimax that stops early, so it is given one that has settled.
settled <- psych::principal(mtcars, 3, eps = 1e-15)$loadings

jsonlite::write_json(
  list(
    profiles = described(rep(1, 32)),
    weighted = described(mtcars$carb),
    averages = unname(vegan::wascores(cmdscale(vegan::vegdist(sites[1:5])), sites[1:5])),
    oblimin = oblique(psych::principal(mtcars, 3, rotate = "oblimin", eps = 1e-7, maxit = 1e4)),
    promax = oblique(psych::principal(mtcars, 3, rotate = "promax")),
    settled_promax = unname(unclass(promax(settled)$loadings))
  ),
  "descriptions.json",
  digits = 12, auto_unbox = TRUE
)

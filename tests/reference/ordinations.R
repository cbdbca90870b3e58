# Writes ordinations.json. Run from this folder: Rscript ordinations.R
library(ca)
library(MASS)
suppressMessages(library(vegan))

two <- function(m) unname(as.matrix(m)[, 1:2])
author <- read.csv("author.csv", row.names = 1)
bioenv <- read.csv("bioenv.csv", row.names = 1)

letters <- ca(author)
pdf(NULL)
maps <- c("symmetric", "rowprincipal", "colprincipal", "symbiplot", "rowgab", "rowgreen")
drawn <- sapply(maps, function(map) lapply(plot(letters, map = map), two), simplify = FALSE)
extra <- ca(author, suprow = c(1, 12), supcol = 26)

cars <- data.frame(lapply(mtcars[c("cyl", "gear", "am", "vs")], factor))
indicator <- mjca(cars, lambda = "indicator", nd = 2)
adjusted <- mjca(cars, lambda = "adjusted")

bioenv$sediment <- factor(bioenv$sediment, unique(bioenv$sediment))
terms <- lapply(c("a", "b", "c", "d", "e"), function(species) {
  unname(coef(summary(lm(bioenv[[species]] ~ pollution + sediment + depth, bioenv))))
})
redundancy <- rda(bioenv[1:5] ~ pollution + sediment + depth, bioenv, scale = TRUE)

discriminant <- function(x, classes) {
  fit <- suppressWarnings(lda(x, classes))
  list(svd = I(fit$svd), scaling = unname(fit$scaling), x = unname(predict(fit)$x))
}
few <- mtcars[1:9, c("mpg", "disp", "hp", "drat", "wt", "qsec", "vs", "gear", "carb")]

roads <- cmdscale(eurodist, eig = TRUE)
scaled <- dist(scale(mtcars))

jsonlite::write_json(
  list(
    ca = list(sv = letters$sv, rowmass = letters$rowmass, colmass = letters$colmass, maps = drawn),
    ca_extra = list(sv = extra$sv, rows = two(extra$rowcoord), columns = two(extra$colcoord)),
    mca = list(
      sv = indicator$sv, rows = two(indicator$rowpcoord), columns = two(indicator$colcoord),
      adjusted = adjusted$sv^2, adjusted_share = adjusted$inertia.e
    ),
    lm = do.call(rbind, terms),
    rda = list(
      eig = unname(redundancy$CCA$eig), total = redundancy$tot.chi,
      u = unname(redundancy$CCA$u), v = unname(redundancy$CCA$v)
    ),
    lda = list(
      three = discriminant(mtcars[c("mpg", "disp", "hp", "wt")], mtcars$gear),
      two = discriminant(mtcars[c("mpg", "disp", "hp", "wt")], mtcars$am),
      collinear = discriminant(with(mtcars, cbind(mpg, hp, wt, sum = mpg + hp)), mtcars$gear),
      wide = discriminant(few, mtcars$cyl[1:9])
    ),
    eurodist = as.vector(eurodist),
    cmdscale = list(points = unname(roads$points), eig = roads$eig[1:2], share = roads$GOF[2]),
    stress = list(
      sammon = list(
        roads = sammon(eurodist, trace = FALSE)$stress, cars = sammon(scaled, trace = FALSE)$stress
      ),
      nonmetric = list(
        roads = isoMDS(eurodist, trace = FALSE)$stress / 100,
        cars = isoMDS(scaled, trace = FALSE)$stress / 100
      )
    )
  ),
  "ordinations.json", digits = 10, auto_unbox = TRUE
)

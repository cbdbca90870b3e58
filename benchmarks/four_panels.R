# The figure of four_panels.py: Rscript four_panels.R table.csv figure.pdf.
suppressPackageStartupMessages({
  library(factoextra)
  library(patchwork)
})

paths <- commandArgs(trailingOnly = TRUE)
table <- read.csv(paths[1], stringsAsFactors = TRUE)
fit <- prcomp(table[names(table) != "group"], scale. = TRUE)
page <- wrap_plots(
  fviz_pca_biplot(fit, label = "var", habillage = table$group, addEllipses = TRUE, repel = TRUE),
  fviz_eig(fit, addlabels = TRUE),
  fviz_pca_var(fit, repel = TRUE),
  ggplot(table, aes(group, v0, fill = group)) + geom_boxplot()
) + plot_annotation(tag_levels = "a") & theme(text = element_text(size = 7))
ggsave(paths[2], page, width = 180, height = 150, units = "mm")
cat(format(100 * fit$sdev^2 / sum(fit$sdev^2), digits = 12))

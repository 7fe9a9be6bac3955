# What the vignettes share.
knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", fig.width = 7, fig.height = 4.5, out.width = "100%", dpi = 96
)
options(mobimpute.threads = 2, width = 85, knitr.kable.NA = "", cli.progress_show_after = Inf)

# A table of figures that a script in bench/ wrote.
result <- function(name) {
  utils::read.csv(system.file("results", paste0(name, ".csv"), package = "mobimpute"))
}

# A matrix of `value`, with rows and columns in the order of the table.
crossed <- function(table, rows, columns, value) {
  in_order <- function(names) {
    labels <- do.call(paste, c(table[names], sep = ", "))
    factor(labels, unique(labels))
  }
  tapply(table[[value]], list(in_order(rows), in_order(columns)), mean)
}

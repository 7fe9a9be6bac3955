# Installs the checkout where library(mobimpute) will find it, making a personal library if need be.

libraries <- setdiff(.libPaths(), normalizePath("build/library", mustWork = FALSE))
target <- libraries[1]
if (file.access(target, 2) != 0) {
  target <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1])
  dir.create(target, recursive = TRUE, showWarnings = FALSE)
}
status <- system2(file.path(R.home("bin"), "R"), c("CMD INSTALL -l", shQuote(target), "."))
quit(status = status)

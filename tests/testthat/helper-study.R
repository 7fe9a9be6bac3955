# A simulated study of three people and two days, written once. Tests must not change it.
small_study <- function() {
  folder <- file.path(tempdir(), "small-study")
  if (!dir.exists(folder)) {
    simulate_study(folder, participants = 3, days = 2, seed = 1, response = 1)
  }
  folder
}

# A copy that lasts as long as the calling test.
copy_of_study <- function(envir = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = envir)
  file.copy(list.files(small_study(), full.names = TRUE), folder, recursive = TRUE)
  folder
}

run_study <- function(path = small_study(), ..., tz = "America/New_York", draws = 4, seed = 1) {
  suppressMessages(mobility_study(path, tz, ..., draws = draws, seed = seed))
}

# The columns alone, to compare results whose attributes differ.
columns_of <- function(x, rows = TRUE) {
  lapply(x, `[`, rows)
}

# Other processes load the installed package, which load_all() does not update.
skip_unless_installed <- function() {
  skip_if_not(nzchar(system.file("Meta", package = "mobimpute")), "needs the installed package")
}

local_plan <- function(..., envir = parent.frame()) {
  before <- future::plan(...)
  withr::defer(future::plan(before), envir)
}

# tools/store-fixture.R wrote it with that release.
released_store <- function(version = "0.1.0", envir = parent.frame()) {
  output <- withr::local_tempdir(.local_envir = envir)
  files <- list.files(test_path("fixtures", paste0("store-", version)), full.names = TRUE)
  file.copy(files, output, recursive = TRUE)
  output
}

# Whether `x` or any attribute holds a number within 20 m of this latitude.
holds_latitude <- function(x, latitude) {
  parts <- c(if (is.list(x)) unclass(x), attributes(x)[setdiff(names(attributes(x)), "names")])
  is.double(x) && any(abs(unclass(x) - latitude) < 2e-4, na.rm = TRUE) ||
    any(vapply(parts, holds_latitude, NA, latitude))
}

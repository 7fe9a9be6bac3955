# The reference data are other people's traces, so they stay outside the package.
shared_path <- function(...) {
  places <- c(Sys.getenv("MOBIMPUTE_SHARED"), test_path("..", "..", "..", "shared"))
  found <- places[dir.exists(file.path(places, "data", "geolife"))]
  skip_if(!length(found), "no reference data: set MOBIMPUTE_SHARED")
  file.path(normalizePath(found[1]), ...)
}

# The folder of the Beiwe month's CSV files, unpacked once.
beiwe_month <- function() {
  folder <- file.path(tempdir(), "beiwe-month")
  if (!dir.exists(folder)) {
    utils::unzip(shared_path("data", "beiwe-month.zip"), exdir = folder)
  }
  file.path(folder, "month", "gps")
}

# What the benchmarks share. Run them from the repository's root, with the package
# installed and MOBIMPUTE_SHARED set to the folder that holds the reference data in data/.
library(mobimpute)

# The value of --name=value on the command line; commas separate several.
option <- function(name, default) {
  given <- grep(paste0("^--", name, "="), commandArgs(trailingOnly = TRUE), value = TRUE)
  if (!length(given) || endsWith(given[1], "=")) {
    return(default)
  }
  values <- strsplit(sub("^[^=]*=", "", given[1]), ",")[[1]]
  if (is.numeric(default)) as.double(values) else values
}

reference_data <- function(...) {
  path <- file.path(Sys.getenv("MOBIMPUTE_SHARED", "../shared"), "data", ...)
  if (!all(file.exists(path))) {
    stop("Cannot find ", path[1], ": set MOBIMPUTE_SHARED.", call. = FALSE)
  }
  path
}

beiwe_month <- function() {
  folder <- tempfile()
  utils::unzip(reference_data("beiwe-month.zip"), exdir = folder)
  file.path(folder, "month", "gps")
}

processor <- function() {
  sub(".*: ", "", grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)[1])
}

peak_megabytes <- function(pid) {
  line <- grep("^VmHWM", readLines(file.path("/proc", pid, "status")), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) * 1024 / 1e6
}

# GLR is another name of GLC.
every_method <- setdiff(mobimpute:::imputation_methods, "GLR")

# Each person is a list of arguments of validate_imputation(): at least `x` and `tz`.
simulated_people <- function(seeds, days = 7, ...) {
  lapply(seeds, function(seed) {
    list(x = simulate_gps(days, seed = seed, ...), tz = "America/New_York")
  })
}

continuous_people <- function() {
  folder <- reference_data("continuous")
  # These phones fall silent for hours during stays. Three quarters observed admits six days.
  person <- function(x, tz) list(x = suppressMessages(read_gps(x)), tz = tz, min_observed = 0.75)
  list(
    person(list.files(folder, "gpx", full.names = TRUE), "Europe/Berlin"),
    person(file.path(folder, "extrasensory.csv.gz"), "America/Los_Angeles")
  )
}

# The cases of validate_imputation() for each person who is not NULL, in one table.
people_cases <- function(people, ...) {
  do.call(rbind, lapply(which(lengths(people) > 0), function(number) {
    arguments <- c(people[[number]], seed = 1, list(...))
    checked <- suppressWarnings(suppressMessages(do.call(validate_imputation, arguments)))
    cbind(person = names(people)[number] %||% number, attr(checked, "cases"))
  }))
}

# NULL for someone who has fewer than ten days that are whole enough to give the truth.
with_full_days <- function(path) {
  person <- list(x = path, tz = "America/New_York")
  days <- suppressWarnings(suppressMessages(
    do.call(mobility_measures, c(person, draws = 1, valid = 0.9))
  ))
  if (sum(days$valid) >= 10) person
}

`%||%` <- mobimpute:::`%||%`

daily_measures <- c(
  "Hometime", "DistTravelled", "RoG", "MaxHomeDist", "SigLocsVisited", "SigLocEntropy", "CircdnRtn"
)

# Whether these people of one data set are kept out of the fit of the imputation: every second one.
# Geolife's people are in several sets, so those in `geolife` have the same part everywhere.
is_held_out <- function(people) {
  geolife <- sort(sub("[.].*", "", list.files(reference_data("geolife"), "gz$")))
  names <- sub("^geolife-", "", sub("[.].*", "", people))
  place <- match(names, geolife)
  others <- match(names, sort(unique(names[is.na(place)])))
  ifelse(is.na(place), others, place) %% 2 == 0
}

# The cases of everyone, and again those of the people who are held out.
with_held_out <- function(cases) {
  held_out <- cases[is_held_out(cases$person), ]
  rbind(cbind(group = "all", cases), if (nrow(held_out)) cbind(group = "held out", held_out))
}

# Evaluates `code` with some constants of the imputation replaced by those in a named vector.
with_constants <- function(constants, code) {
  usual <- mobimpute:::rs_measure
  on.exit(utils::assignInNamespace("rs_measure", usual, "mobimpute"))
  changed <- function(trace, request, ...) {
    request$plan$constants <- as.list(constants)
    usual(trace, request, ...)
  }
  utils::assignInNamespace("rs_measure", changed, "mobimpute")
  code
}

score_people <- function(cases) {
  cbind(people = length(unique(cases$person)), mobimpute:::score_cases(cases))
}

mean_scores <- function(scores, by = "method") {
  summarise_cases(scores, by, function(rows) {
    rows$abs_bias <- abs(rows$bias)
    as.list(colMeans(rows[c("error", "abs_bias", "coverage", "score")]))
  })
}

# One row for each combination of the columns `by`, the last varying fastest.
summarise_cases <- function(cases, by, summary = mobimpute:::score_cases) {
  keys <- lapply(cases[rev(by)], function(column) factor(column, unique(column)))
  rows <- lapply(split(cases, keys, drop = TRUE), function(group) {
    data.frame(group[1, by, drop = FALSE], summary(group))
  })
  do.call(rbind, c(rows, make.row.names = FALSE))
}

# With --save=yes, writes a table of summary figures to inst/results/.
save_result <- function(table, name) {
  if (option("save", "no") == "yes") {
    table[] <- lapply(table, function(column) if (is.double(column)) signif(column, 5) else column)
    utils::write.csv(table, file.path("inst", "results", paste0(name, ".csv")), row.names = FALSE)
  }
}

# A column of `figure` for each value of `across`.
side_by_side <- function(table, rows, across, figure) {
  summarise_cases(table, rows, function(group) {
    as.list(stats::setNames(group[[figure]], group[[across]]))
  })
}

show_table <- function(table, title) {
  cat("\n", title, "\n", sep = "")
  table[] <- lapply(table, function(column) if (is.double(column)) round(column, 2) else column)
  print(table, row.names = FALSE)
}

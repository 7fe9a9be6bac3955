# Times the whole job on the Beiwe month, from CSV files to data frame, against data.table::fread
# reading the same files. Times are medians of interleaved runs; memory is the peak of a fresh R.
# It needs Linux, a quiet machine and 3 GB in tempdir().
#
#   Rscript bench/speed.R [--runs=15] [--python=python3] [--baseline=LIBRARY] [--save=yes]
#
# Forest is timed too if that Python has it: pip install beiwe-forest
# So is the version of mobimpute that is installed in LIBRARY.
source("bench/experiment.R")

tz <- "America/New_York"
month <- beiwe_month()
files <- list.files(month, full.names = TRUE)
data.table::setDTthreads(2)

# Writes the hourly files of the month `copies` times, four weeks apart, with a plain header.
repeat_month <- function(folder, copies) {
  dir.create(folder, recursive = TRUE)
  for (file in files) {
    fixes <- data.table::fread(file, integer64 = "double", colClasses = list(character = 2))
    hour <- as.POSIXct(basename(file), "UTC", "%Y-%m-%d %H_%M_%S")
    for (shift in (seq_len(copies) - 1) * 28 * 86400) {
      moved <- replace(fixes, "timestamp", list(sprintf("%.0f", fixes$timestamp + 1000 * shift)))
      name <- format(hour + shift, "%Y-%m-%d %H_%M_%S.csv")
      data.table::fwrite(moved, file.path(folder, name))
    }
  }
  folder
}

dense_year <- function(folder) {
  dir.create(folder)
  for (part in 0:72) {
    first <- as.Date("2023-01-01") + 5 * part
    fixes <- simulate_gps(5, seed = 1, start = first, interval = 1)
    columns <- c(list(timestamp = as.double(fixes$time)), lapply(fixes[-1], round, 7))
    data.table::fwrite(columns, file.path(folder, paste0(first, ".csv")), scipen = 20)
  }
  folder
}

job <- function(folder, method, draws = 100, threads = 2) {
  list(folder, tz, method = method, draws = draws, seed = 1, threads = threads)
}

long <- repeat_month(file.path(tempfile(), "gps"), 10)
each_method <- function(prefix, ...) {
  stats::setNames(lapply(every_method, job, ...), paste(prefix, every_method))
}
jobs <- c(
  list(one_draw = job(month, "GLC", 1)), each_method("month", folder = month),
  each_method("long", folder = long), each_method("single", folder = month, threads = 1)
)
tasks <- c(
  list(yardstick = function() {
    data.table::rbindlist(lapply(files, data.table::fread, integer64 = "double"))
  }),
  lapply(jobs, function(job) function() suppressMessages(do.call(mobility_measures, job)))
)
time_of <- function(task) {
  gc()
  began <- Sys.time()
  task()
  as.double(Sys.time() - began, units = "secs")
}
seconds <- apply(replicate(option("runs", 15), vapply(tasks, time_of, 0)), 1, stats::median)

megabytes <- function(job) {
  callr::r(args = list(job, peak_megabytes), function(job, peak) {
    do.call(mobimpute::mobility_measures, job)
    peak(Sys.getpid())
  })
}
typical_megabytes <- function(job) stats::median(replicate(5, megabytes(job)))
table_size <- utils::object.size(suppressMessages(mobility_draws(month, tz, draws = 1000)))

row <- function(job, value, unit, most = NA, least = NA, seconds = NA) {
  data.frame(job, value, unit, most, least, seconds, row.names = NULL)
}
ratio <- function(job, name, base, unit, ...) {
  row(job, seconds[name] / seconds[base], unit, ..., seconds = seconds[name])
}
named <- function(prefix, methods = every_method) paste(prefix, methods)
random <- c("matched", "GLC")
usual <- typical_megabytes(job(month, "matched"))
results <- rbind(
  ratio("fread, reading only", "yardstick", "yardstick", "x fread"),
  ratio("GLC, one draw", "one_draw", "yardstick", "x fread", 0.25),
  ratio("GLC, 100 draws", "month GLC", "yardstick", "x fread", 1),
  ratio("matched, 100 draws", "month matched", "yardstick", "x fread", 2),
  ratio(named("ten times the days,"), named("long"), named("month"), "x the month", 12),
  ratio(
    named("one thread,", random), named("single", random), named("month", random),
    "x two threads",
    least = 1.7
  ),
  row("GLC, 100 draws", typical_megabytes(job(month, "GLC")), "MB", 400),
  row(
    "matched, 1,000 draws against 100", typical_megabytes(job(month, "matched", 1000)) - usual,
    "MB more", as.double(table_size) / 1e6
  ),
  row("a year at a fix a second", megabytes(job(dense_year(tempfile()), "matched")), "MB", 2000)
)

students <- function() {
  suppressMessages(mobility_study(reference_data("studentlife"), tz, seed = 1, threads = 2))
}
study_seconds <- stats::median(replicate(3, time_of(students)))
results <- rbind(results, row(
  "StudentLife, 24 people", study_seconds / seconds[["yardstick"]], "x fread",
  seconds = study_seconds
))

# Both versions run in processes of their own, in turns.
beside_baseline <- function(library) {
  sessions <- lapply(list(.libPaths(), c(library, .libPaths())), function(path) {
    callr::r_session$new(callr::r_session_options(libpath = path))
  })
  on.exit(for (session in sessions) session$close())
  timed <- function(job, time_of) time_of(function() do.call(mobimpute::mobility_measures, job))
  both <- function(job) vapply(sessions, function(one) one$run(timed, list(job, time_of)), 0)
  names <- c("month matched", "month GLC", "one_draw")
  times <- apply(replicate(option("runs", 15), sapply(jobs[names], both)), 1:2, stats::median)
  row(
    c("matched, 100 draws", "GLC, 100 draws", "GLC, one draw"), times[1, ] / times[2, ],
    paste("x version", utils::packageVersion("mobimpute", library)), 1,
    seconds = times[1, ]
  )
}
if (nzchar(option("baseline", ""))) {
  results <- rbind(results, beside_baseline(option("baseline", "")))
}

python <- option("python", "python3")
status <- suppressWarnings(system2(python, c("-c", shQuote("import forest.jasmine")), FALSE, FALSE))
if (status == 0) {
  study <- tempfile()
  repeat_month(file.path(study, "month", "gps"), 1)
  said <- system2(
    python, c("bench/time-forest.py", study, tempfile(), tz), stdout = TRUE, stderr = FALSE
  )
  forest <- scan(text = utils::tail(said, 1), quiet = TRUE)
  results <- rbind(
    results,
    row("Forest, one draw", forest[1] / seconds[["yardstick"]], "x fread", seconds = forest[1]),
    row("Forest, one draw", forest[2], "MB")
  )
} else {
  message("Forest is not installed for ", python, ", so it is not timed.")
}

results$met <- with(results, ifelse(is.na(most), value >= least, value <= most))
show_table(results, paste("The Beiwe month on two cores of", processor()))
save_result(cbind(results, processor = processor(), runs = option("runs", 15)), "speed")

# How often does mobility_alarms() go off on real phones, and how soon after a planted withdrawal?
#
#   Rscript bench/alarms.R [--save=yes]
#
# Each of StudentLife's traces is used as it is, and with a change from its 36th day on.
source("bench/experiment.R")

tz <- "America/New_York"
onset <- 36
set.seed(1)

quiet <- mobimpute:::quietly

student_days <- function(file) {
  fixes <- data.frame(quiet(read_gps(file)))
  fixes <- fixes[c("time", "latitude", "longitude", "accuracy")]
  places <- quiet(significant_places(fixes, tz))
  home <- data.frame(places)[which(places$home)[1], c("latitude", "longitude")]
  clock <- as.POSIXlt(fixes$time, tz)
  begins <- as.Date(clock[1]) + onset - 1
  since <- as.double(as.Date(clock) - begins)
  alternate <- since >= 0 & since %% 2 == 0
  # With about 10 m of noise.
  kept_home <- function(rows) {
    near <- lapply(home, function(degrees) degrees + rnorm(sum(rows), sd = 1e-4))
    fixes[rows, -1] <- data.frame(near, accuracy = rep(20, sum(rows)))
    fixes
  }
  lives <- list(
    none = fixes,
    "phone off by day, every second day" = fixes[!alternate | !clock$hour %in% 8:19, ],
    "at home" = kept_home(since >= 0), "at home every second day" = kept_home(alternate)
  )
  do.call(rbind, Map(names(lives), lives, f = function(change, fixes) {
    days <- quiet(
      mobility_alarms(mobility_draws(fixes, tz, draws = 40, seed = 1, home = home))
    )
    data.frame(change, file, since = as.double(days$date - begins), days[c("p_value", "alarm")])
  }))
}

files <- list.files(reference_data("studentlife"), full.names = TRUE)
days <- do.call(rbind, lapply(files, student_days))
results <- summarise_cases(days[!is.na(days$alarm), ], "change", function(judged) {
  weeks <- split(judged[judged$since %in% 0:6, ], ~file)
  weeks <- weeks[vapply(weeks, nrow, 0) >= 6]
  alarmed <- function(days) 100 * mean(sapply(weeks, function(w) any(w$alarm[w$since < days])))
  list(
    days = nrow(judged), alarms = 100 * mean(judged$alarm),
    low_p = 100 * mean(judged$p_value[judged$since >= 0] <= 0.1), people = length(weeks),
    in_4 = alarmed(4), in_7 = alarmed(7)
  )
})
show_table(results, "Alarms")
save_result(results, "alarms")

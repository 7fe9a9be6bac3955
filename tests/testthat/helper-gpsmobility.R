# GPSmobility 1.5's outputs on the Beiwe month.
old_table <- function(name) {
  utils::read.csv(shared_path("data", "gpsmobility-1.5", name))
}

old_matrix <- function(name) {
  as.matrix(old_table(paste0(name, ".csv.gz")))
}

# The sum of absolute differences over the reference's sum, in percent, without the outer days.
percent_off <- function(ours, theirs) {
  inner <- -c(1, length(theirs))
  100 * sum(abs(ours - theirs)[inner]) / sum(theirs[inner])
}

flight_row <- function(x0, y0, t0, x1, y1, t1) c(1, x0, y0, t0, x1, y1, t1)
pause_row <- function(x, y, t0, t1) c(2, x, y, t0, NA, NA, t1)
point_row <- function(x, y, t) c(3, x, y, t, NA, NA, NA)
gap_row <- function(t0, t1) c(4, NA, NA, t0, NA, NA, t1)

# An hour at the origin, 500 m in 400 s, 3,200 s there, and back the same way in 200 s.
errand <- rbind(
  pause_row(0, 0, 0, 3600), flight_row(0, 0, 3600, 300, 400, 4000),
  pause_row(300, 400, 4000, 7200), flight_row(300, 400, 7200, 0, 0, 7400)
)

rapids_frame <- function(fixes) {
  data.frame(
    timestamp = 1000 * as.double(fixes$time), fixes[c("latitude", "longitude")],
    altitude = 0, accuracy = fixes$accuracy
  )
}

# The arguments and defaults of a line such as "f(x, n = 1)".
arguments_in <- function(line) {
  as.list(formals(eval(str2lang(paste0("function", sub("^[^(]*", "", line), " NULL")))))
}

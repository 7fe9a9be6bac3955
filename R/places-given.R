# What the user says about places and homes, as the engine takes it.

# The seconds of the shortest stay that makes a place, or a visit to one.
shortest_visit <- 600

# `from` still needs home_starts(), once the clock is known.
place_rule <- function(place_radius, home) {
  place_radius <- check_number(place_radius, positive = TRUE, max = 1e6)
  homes <- if (is.null(home) || identical(home, "one")) {
    list(latitude = double(), longitude = double(), from = double())
  } else {
    given_homes(home)
  }
  rule <- list(place_radius = place_radius, min_pause = shortest_visit, moving = is.null(home))
  c(rule, homes)
}

given_homes <- function(home) {
  at <- if (is.vector(home) || is.data.frame(home)) as.list(home)[c("latitude", "longitude")]
  rows <- if (is.data.frame(home)) max(nrow(home), 1L) else 1L
  if (!identical(unname(lengths(at)), c(rows, rows))) {
    fail(
      "`home` must be one named position, such as c(latitude = 42.3, longitude = -71.1); a data ",
      "frame of `latitude`, `longitude` and `from`; or \"one\"."
    )
  }
  at <- lapply(check_coordinates(at, "home"), as.double)
  if (rows == 1) {
    return(c(at, list(from = -Inf)))
  }
  if (length(unique(home[["id"]])) > 1) {
    fail("`home` has the homes of several people. Give it to mobility_study(), or take one's rows.")
  }
  from <- check_home_dates(home[["from"]])
  lapply(c(at, list(from = from)), `[`, order(from, na.last = FALSE))
}

check_home_dates <- function(from) {
  if (is.null(from)) {
    fail("`home` has several rows, so it needs a column `from`: the date on which each begins.")
  }
  if (is.character(from) || is.factor(from)) {
    text <- as.character(from)
    dates <- as.Date(text, "%Y-%m-%d")
    read <- text %in% c(NA, "") | grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text) & !is.na(dates)
    from <- if (all(read)) dates else text[!read][1]
  }
  if (!inherits(from, c("Date", "POSIXt"))) {
    fail("`home$from` must be Date, POSIXct or text like \"2024-05-27\", not ", shown(from), ".")
  }
  if (anyDuplicated(from) || any(is.infinite(as.double(from)))) {
    fail("Each home needs its own date in `home$from`. Only the first may be NA.")
  }
  from
}

# Unix seconds. A date stands for its local midnight.
home_starts <- function(from, clock) {
  if (length(from) < 2) {
    return(from)
  }
  later <- as.double(from[-1])
  c(-Inf, if (inherits(from, "Date")) first_instant(clock, floor(later) * 86400) else later)
}

#' Simulate a Beiwe study with known effects
#'
#' Writes the download of a simulated study: each participant's hourly GPS files on a duty cycle,
#' and a daily survey whose answers depend on how far they really travelled. Use it to try out an
#' analysis, or to see what a design can detect.
#'
#' Participants come from [simulate_gps()]. Their activity differs from person to person and from
#' day to day. Between 08:00 and 11:00 they answer two questions about the day before, on which
#' they travelled `km` kilometres:
#'
#' * `mood`, a slider from 0 to 100: `45 + mood_effect * km`, plus normal errors for the person and
#'   for the day, each with standard deviation 8. It is rounded and held within its range.
#' * `contacts`, a count: Poisson with mean `exp(0.7 + contacts_effect * km + u)`, where `u` is
#'   normal for each person, with standard deviation 0.4.
#'
#' @param path String: the folder to write. It must be new or empty.
#' @param participants Whole number of participants, named `"001"`, `"002"` and so on.
#' @param on,off Numbers: the duty cycle in seconds, as in [thin_gps()].
#' @param mood_effect,contacts_effect Numbers: the effects of one kilometre.
#' @param response Number from 0 to 1: the chance that a day's survey is answered.
#' @param seed Whole number that fixes the study, or `NULL` to take one from R's generator.
#' @inheritParams simulate_gps
#' @return Invisibly, the truth: a data frame with `id`, `date`, `activity`, `km` (the length of
#'   the true path), `mood`, `contacts` and `answered`.
#' @family validation and simulation
#' @concept simulation
#' @examples
#' folder <- tempfile()
#' truth <- simulate_study(folder, participants = 2, days = 2, seed = 1)
#' truth
#' head(list.files(folder, recursive = TRUE))
#' @export
simulate_study <- function(path, participants = 20, days = 14, seed = NULL, on = 60, off = 600,
                           interval = 10, mood_effect = 0.2, contacts_effect = 0.01,
                           response = 0.9, start = "2024-04-01", tz = "America/New_York") {
  check_string(path)
  design <- list(
    days = check_number(days, min = 1, max = 36525, whole = TRUE),
    on = check_number(on, positive = TRUE), off = check_number(off, min = 0),
    interval = check_number(interval, min = 0.001, max = 86400),
    mood_effect = check_number(mood_effect, min = -100, max = 100),
    contacts_effect = check_number(contacts_effect, min = -1, max = 1),
    response = check_number(response, min = 0, max = 1),
    start = check_first_day(start), tz = check_tz(tz)
  )
  ids <- sprintf("%03d", seq_len(check_number(participants, min = 1, max = 1e6, whole = TRUE)))
  seed <- check_seed(seed)
  if (length(list.files(path))) {
    fail("The folder ", shown(path), " is not empty: simulated data would mix with what is there.")
  }
  make_folder(path)
  truth <- lapply(cli::cli_progress_along(ids, "Simulating"), function(i) {
    simulate_participant(file.path(path, ids[i]), participant_seed(seed, ids[i]), design)
  })
  invisible(stack_frames(truth, ids))
}

simulate_participant <- function(folder, seed, design) {
  days <- design$days
  activity <- simulated_activity(seed, days)
  live <- function(...) {
    simulate_gps(days, seed, design$start, ..., activity = activity, tz = design$tz)
  }
  delay <- floor(chances(seed, "cycle", 1) * (design$on + design$off))
  write_beiwe_gps(thin_gps(live(interval = design$interval), design$on, design$off, delay), folder)

  date <- design$start + seq_len(days) - 1
  midnights <- (as.double(design$start) + 0:days) * 86400
  clock <- local_clock(design$tz, midnights)
  km <- path_kilometres(live(interval = 5, noise = 0), first_instant(clock, midnights))
  truth <- data.frame(date, activity, km, simulated_answers(seed, km, design))
  truth$answered <- chances(seed, "response", days) < design$response
  asked <- first_instant(clock, midnights[-1] + floor(3600 * (8 + 3 * chances(seed, "time", days))))
  for (day in which(truth$answered)) {
    write_beiwe_survey(truth$mood[day], truth$contacts[day], asked[day], folder)
  }
  truth
}

# Uniform numbers from a stream of their own, which leave R's generator alone.
chances <- function(seed, purpose, n) {
  rs_uniform(participant_seed(seed, purpose), as.double(n))
}

# The first value is the person's, the others are the days'.
person_and_days <- function(seed, purpose, days, person_sd, day_sd) {
  normal <- stats::qnorm(chances(seed, purpose, days + 1))
  person_sd * normal[1] + day_sd * normal[-1]
}

simulated_activity <- function(seed, days) {
  pmin(exp(person_and_days(seed, "activity", days, 0.4, 0.5)), 5)
}

simulated_answers <- function(seed, km, design) {
  days <- length(km)
  mood <- 45 + design$mood_effect * km + person_and_days(seed, "mood", days, 8, 8)
  rate <- exp(0.7 + design$contacts_effect * km + person_and_days(seed, "company", days, 0.4, 0))
  list(
    mood = pmin(pmax(round(mood), 0), 100),
    contacts = stats::qpois(chances(seed, "contacts", days), pmin(rate, 1e6))
  )
}

# The length of a dense path between each two `edges`, away from the poles and the 180th meridian.
path_kilometres <- function(fixes, edges) {
  east <- diff(fixes$longitude) * cospi(fixes$latitude[-1] / 180)
  steps <- c(0, sqrt(east^2 + diff(fixes$latitude)^2)) * 6371 * pi / 180
  as.vector(tapply(steps, cut(as.double(fixes$time), edges, FALSE, right = FALSE), sum))
}

beiwe_file_name <- function(time) {
  format(.POSIXct(time, "UTC"), "%Y-%m-%d %H_%M_%S+00_00.csv")
}

write_beiwe_gps <- function(fixes, folder) {
  folder <- make_folder(file.path(folder, "gps"))
  millis <- round(as.double(fixes$time) * 1000)
  lines <- sprintf(
    "%.0f,%s.%03.0f,%.7f,%.7f,40.0,%.1f",
    millis, format(.POSIXct(millis %/% 1000, "UTC"), "%Y-%m-%dT%H:%M:%S"), millis %% 1000,
    fixes$latitude, fixes$longitude, fixes$accuracy
  )
  hours <- split(lines, as.integer(millis %/% 3600000))
  files <- file.path(folder, beiwe_file_name(as.double(names(hours)) * 3600))
  for (i in seq_along(hours)) {
    writeLines(c("timestamp,UTC time,latitude,longitude,altitude,accuracy", hours[[i]]), files[i])
  }
}

write_beiwe_survey <- function(mood, contacts, time, folder) {
  folder <- make_folder(file.path(folder, "survey_answers", "morning"))
  lines <- c(
    "question id,question type,question text,question answer options,answer",
    sprintf("mood,slider,How was your mood yesterday?,min = 0; max = 100,%.0f", mood),
    sprintf("contacts,free_response,How many people did you meet yesterday?,,%.0f", contacts)
  )
  writeLines(lines, file.path(folder, beiwe_file_name(time)))
}

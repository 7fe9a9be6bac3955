# Every setting, by the stage that it belongs to, with its default. A new setting is one entry here.

stage_settings <- list(
  windows = list(by = "day"),
  imputation = list(
    method = "matched", draws = 100, seed = NULL, scale = 10, df = 1, stay_odds = 1, breaks = NULL
  ),
  measures = list(measures = "standard", zones = NULL, per_day = FALSE, exposures = NULL),
  past = list(past_only = FALSE),
  days = list(day_start = 0),
  places = list(home = NULL, place_radius = 200),
  trace = list(
    interval = 10, accuracy_limit = NULL, min_gap = NULL, max_gap = 86400, pause_radius = 60,
    pause_duration = 300, min_step = NULL, flight_width = NULL, sampling = "auto", max_bounce = 300
  ),
  reading = list(
    columns = NULL, clean = TRUE, strict = FALSE, id = NULL, one_person = FALSE, date_order = NULL,
    id_pattern = NULL
  )
)

# The `accuracy_limit` of the paper's methods. The default method has none.
published_accuracy_limit <- 51

# The stages whose settings each step takes.
step_stages <- list(
  mobility_trace = c("places", "trace", "reading"),
  significant_places = c("places", "trace", "reading"),
  impute_gaps = c("imputation", "days", "places", "trace", "reading"),
  mobility_diary = c("imputation", "past", "days", "places", "trace", "reading"),
  mobility_positions = c("imputation", "days", "places", "trace", "reading"),
  mobility_export = c("imputation", "past", "days", "places", "trace", "reading"),
  mobility_draws = names(stage_settings)
)

stage_defaults <- function(stages = names(stage_settings)) {
  do.call(c, unname(stage_settings[names(stage_settings) %in% stages]))
}

setting_names <- function(stages = names(stage_settings)) {
  names(stage_defaults(stages))
}

rule_names <- function() {
  setting_names("trace")
}

reading_names <- function() {
  setting_names("reading")
}

# Those of the arguments `given` that belong to `stages`.
of_stages <- function(given, stages) {
  given[names(given) %in% setting_names(stages)]
}

# The settings that the calling step was given, by name or in `...`, and `threads`.
given_arguments <- function(frame = parent.frame()) {
  named <- intersect(c(setting_names(), "threads"), ls(frame))
  is_given <- function(name) !eval(call("missing", as.name(name)), frame)
  c(mget(Filter(is_given, named), frame), eval(quote(list(...)), frame))
}

check_setting_names <- function(given, known) {
  names <- names(given) %||% character(length(given))
  unknown <- setdiff(names, known)
  if ("" %in% unknown) {
    fail("Arguments in `...` must be named.")
  }
  if (length(unknown)) {
    fail(
      "Unknown argument ", paste0("`", unknown, "`", collapse = ", "), ".",
      argument_hint(unknown[1])
    )
  }
  if (anyDuplicated(names)) {
    fail("`", names[anyDuplicated(names)], "` is given twice.")
  }
  given
}

# A suggestion for a misspelled argument that came through `...`.
argument_hint <- function(unknown) {
  others <- c("tz", "threads", "level", "valid", "keep_draws", "output", "batch", "periods")
  did_you_mean(unknown, setdiff(c(setting_names(), others), unknown), "`")
}

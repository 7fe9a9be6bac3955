# Every step for one person goes the same way, so that each setting reaches each stage.
# new_request() checks the settings, hold_request() puts the trace in the engine, native_request()
# words the step's one native call, and result_settings() records how the result was made.

# A setting comes from the call, or else from the step that made `x`, or else is the default.
# `asked` has them all. `tz` may be NULL only for a trace.
new_request <- function(step, x, tz, given) {
  if (missing(x)) {
    fail("`x` is needed: give a path or a data frame of fixes.")
  }
  stages <- step_stages[[step]]
  check_setting_names(given, c(setting_names(stages), "threads"))
  asked <- stage_defaults()
  chosen <- c(carried_settings(x, names(given)), given)
  asked[names(chosen)] <- chosen
  tz <- (if (!missing(tz)) tz) %||% asked[["tz"]]
  request <- list(
    stages = stages, asked = asked, options = of_stages(given, c("trace", "reading")),
    tz = if (!is.null(tz) || step != "mobility_trace") check_tz(tz),
    threads = check_threads(given[["threads"]]),
    day_start = check_number(asked$day_start, min = 0, max = 23, whole = TRUE, name = "day_start"),
    past_only = check_flag(asked$past_only, "past_only"),
    places = place_rule(asked$place_radius, asked$home), completed = list()
  )
  if ("imputation" %in% stages) with_plan(request, x, given, step != "impute_gaps") else request
}

# Adds the `plan` of imputation, and the numbers `imp` of the draws. With `reuse`, completed traces
# are taken as they are.
with_plan <- function(request, x, given, reuse) {
  if (reuse && is_trace(x) && ".imp" %in% names(x)) {
    useless <- names(of_stages(given, c("imputation", "trace", "reading")))
    request[c("completed", "imp", "plan")] <-
      completed_traces(x, c(useless, "past_only"[request$past_only]))
  } else {
    request$plan <- call_by_name("imputation_plan", of_stages(request$asked, "imputation"))
    request$imp <- seq_len(request$plan$draws)
  }
  request$places$passing <- is_published(request$plan)
  request
}

# What an earlier step was told that later ones need too. Its rules go with its trace.
carried_settings <- function(x, given) {
  if (!is_trace(x)) {
    return(list())
  }
  if (!is.null(attr(x, "participant_settings"))) {
    fail("`x` is a study's traces, which do not carry their fixes. Give the study, with `id`.")
  }
  settings <- attr(x, "settings", exact = TRUE)
  wanted <- c("tz", setdiff(setting_names(c("places", "days")), given))
  carried <- restore_positions(settings)
  if ("home" %in% wanted && isTRUE(settings[["known_home"]]) && is.null(carried[["home"]])) {
    fail(
      "`x` was made with a `home` that is not kept with it. Give that `home` again, or ",
      "`home = NULL` to find it from the data."
    )
  }
  carried[intersect(wanted, names(carried))]
}

# The `completed` traces of `x`, their numbers, and what is known of the plan that made them.
completed_traces <- function(x, useless) {
  if (length(useless)) {
    fail("`", useless[1], "` has no use here: the gaps in `x` are already filled.")
  }
  if (!nrow(x) || anyNA(x$.imp)) {
    fail("`x` must have rows, each with the number of its draw in `.imp`.")
  }
  traces <- lapply(split(x, x$.imp, drop = TRUE), function(own) {
    c(native_events(own), list(draw = if (is.numeric(own$.imp)) own$.imp[1] - 1 else 0))
  })
  plan <- list(method = "unknown")
  plan[c("draws", "scale", "df", "seed", "stay_odds")] <- NA_real_
  known <- of_stages(unclass(attr(x, "settings")), "imputation")
  plan[names(known)] <- known
  plan$draws <- as.double(length(traces))
  list(traces, sort(unique(x$.imp)), plan)
}

# Adds the trace as `held`, whose handle the caller frees, and the `clock` if there is a time zone.
hold_request <- function(request, x, keep_fixes = FALSE) {
  request$held <- hold_trace(
    x, request$tz, request$threads, request$options, keep_fixes,
    isTRUE(request$places$passing), request$places
  )
  if (!is.null(request$tz)) {
    request$clock <- local_clock(request$tz, request$held$range)
    request$places$from <- home_starts(request$places$from, request$clock)
  }
  request
}

# What the engine takes of a held request, with the step's own entries in `...`.
native_request <- function(request, ...) {
  list(
    clock = request$clock, places = request$places, completed = request$completed,
    plan = timed_plan(request$plan, request$clock, request$day_start),
    past = if (request$past_only) past_request(request), ...
  )
}

# The settings that a result keeps: the step's `own`, and those of its held request.
result_settings <- function(request, own = list()) {
  taken <- function(stage, settings) if (stage %in% request$stages) settings
  home <- request$asked$home
  settings <- c(
    list(tz = request$tz), own, taken("days", request["day_start"]),
    taken("past", request["past_only"]),
    list(known_home = !is.null(home), home = home, place_radius = request$places$place_radius),
    request$plan, request$held["rules"], request$held$settings,
    of_stages(request$options, "reading")
  )
  withhold_positions(Filter(Negate(is.null), settings))
}

# The table of the homes that the engine `found`.
found_homes <- function(request, found) {
  home_table(found, request$held$range, request$clock, request$places)
}

# Whatever `x` is, every step begins by putting its trace in the engine.

# Returns the native description of the trace, with `rules` (as asked), `settings` (as they came
# out), `dropped`, the `origin` of its fixes, and `fixes` if wanted.
# `options` holds the rules and reading arguments that the
# user gave. With `published`, the trace is for the paper's methods. `homes` are the positions that
# the user gave. The caller frees the handle.
hold_trace <- function(x, tz, threads, options = list(), keep_fixes = FALSE,
                       published = FALSE, homes = NULL) {
  if (missing(x)) {
    fail("`x` is needed: give a path or a data frame of fixes.")
  }
  # A caller that takes one trace through several steps shares it, to segment it only once.
  shared <- attr(x, "held", exact = TRUE)
  homes <- list(latitude = as.double(homes$latitude), longitude = as.double(homes$longitude))
  if (!is.null(shared) && !length(options) && !length(homes$latitude)) {
    return(replace(shared, "handle", list(native(rs_trace_share(shared$handle)))))
  }
  check_setting_names(options, setting_names(c("trace", "reading")))
  given <- options
  options <- list(rules = of_stages(given, "trace"), reading = of_stages(given, "reading"))
  if (is_trace(x)) {
    return(c(hold_again(x, options, published, homes, threads), list(origin = shared$origin)))
  }
  read <- function(x, ...) hold_fixes(x, tz = tz, threads = threads, ...)
  rules <- trace_rules(options$rules)
  if (isFALSE(options$reading[["clean"]] %||% attr(x, "clean", exact = TRUE))) {
    rules$max_bounce <- options$rules[["max_bounce"]] %||% 0
  }
  reading <- reading_arguments(x, given)
  fixes <- do.call(function(...) read(x, ...), reading)
  columns <- if (keep_fixes) native(rs_fixes_columns(fixes$handle))
  held <- segment_fixes(fixes$handle, rules, published, homes, fixes$dropped, threads)
  tell(segmentation_notes(held))
  c(held, list(fixes = columns, origin = fixes_origin(x, reading)))
}

# The arguments of read_gps() among the `settings`. `max_bounce = 0` keeps spikes too.
reading_arguments <- function(x, settings) {
  reading <- of_stages(settings, "reading")
  clean <- reading[["clean"]] %||% !inherits(x, "gps_fixes")
  if (isTRUE(settings[["max_bounce"]] == 0) && (isTRUE(clean) || is.list(clean))) {
    reading$clean <- utils::modifyList(list(max_spike = 0), if (is.list(clean)) clean else list())
  }
  reading
}

# The rules of mobility_trace(), checked, with NA for those that the data decide.
trace_rules <- function(given = list(), base = stage_settings$trace) {
  base[names(given)] <- given
  check <- function(value, name) {
    if (name == "sampling") {
      return(check_choice(value, c("auto", sampling_kinds), name = name))
    }
    optional <- is.null(stage_settings$trace[[name]])
    if (optional && (is.null(value) || identical(value, NA_real_))) {
      return(NA_real_)
    }
    check_number(
      value,
      min = if (name == "interval") 0.1 else 0, name = name,
      positive = !name %in% c("max_gap", "pause_duration", "max_bounce"),
      infinite = name %in% c("accuracy_limit", "min_gap", "max_gap", "pause_duration")
    )
  }
  Map(check, base, names(base))
}

segment_fixes <- function(handle, rules, published, homes, dropped, threads) {
  asked <- c(rules, list(published = published, homes = homes))
  if (is.na(rules$accuracy_limit)) {
    asked$accuracy_limit <- if (published) published_accuracy_limit else Inf
  }
  held <- await(rs_trace_fixes(handle, asked, threads), "Finding flights and pauses")
  held$accuracy_limit <- asked$accuracy_limit
  held$dropped <- with_set_aside(dropped, held)
  c(with_rules(held, rules, published), list(asked = asked))
}

with_rules <- function(held, rules, published) {
  years <- diff(held$range) / (365.25 * 86400)
  if (years > 50) {
    rs_trace_free(held$handle)
    fail("The data span ", round(years), " years, and the limit is 50. Check the times.")
  }
  found <- held[intersect(setdiff(rule_names(), "sampling"), names(held))]
  c(held, list(rules = rules, published = published, settings = utils::modifyList(rules, found)))
}

# An unedited trace is cut again from its fixes, which loses nothing. Otherwise its rows are used.
hold_again <- function(x, options, published, homes, threads) {
  if (length(options$reading)) {
    fail("`", names(options$reading)[1], "` has no use here: `x` has already been read.")
  }
  if (".imp" %in% names(x)) {
    x <- source_trace(x)
  }
  events <- native_events(x)
  rules <- trace_rules(options$rules, trace_rules(attr(x, "rules") %||% list()))
  fixes <- attr(x, "fixes")
  if (same_events(events, attr(fixes, "events")[names(events)])) {
    handle <- native(rs_fixes_hold(fixes))
    held <- segment_fixes(handle, rules, published, homes, attr(x, "dropped"), threads)
    is_new <- function(note) !note$note %in% attr(x, "settings")[["notes"]]
    tell(Filter(is_new, segmentation_notes(held)))
    return(c(held, list(fixes = fixes)))
  }
  fixed <- setdiff(names(options$rules), "max_gap")
  if (length(fixed)) {
    fail("`", fixed[1], "` cannot be changed on an edited trace. Start again from the fixes.")
  }
  check_own_time(events, attr(x, "observed"))
  made <- unclass(attr(x, "settings"))
  sides <- made[intersect(c("min_step", "flight_width"), names(made))]
  rules[names(sides)] <- sides
  held <- native(rs_trace_events(events, attr(x, "observed"), attr(x, "sampling"), rules))
  c(with_rules(held, rules, isTRUE(attr(x, "published"))), list(dropped = attr(x, "dropped")))
}

# rbind() keeps the first trace's record of what was observed, by which the rest would be missing.
check_own_time <- function(events, observed) {
  if (!is.null(observed) && length(events$start)) {
    early <- min(events$start) < min(observed$start, Inf) - 1e-3
    if (early || max(events$end) > max(observed$end, -Inf) + 1e-3) {
      fail("`x` has events outside the time of its fixes. Join or shift the fixes, not the traces.")
    }
  }
}

# The trace that gives completed traces their places and data quality: the one that they were made
# from, while they still cover its time. The gaps of an edited draw stay open.
source_trace <- function(x) {
  first <- x[x$.imp == x$.imp[1], ]
  trace <- attr(x, "trace")
  if (!is.null(trace)) {
    seconds <- function(events, open) {
      duration <- as.double(events$end) - as.double(events$start)
      sum(duration[events$type != "gap" | duration <= open])
    }
    if (abs(seconds(first, 0) - seconds(trace, attr(trace, "rules")$max_gap)) < 0.01) {
      return(trace)
    }
  }
  structure(
    new_frame(as.list(first)[names(first) != ".imp"], "mobility_trace"),
    observed = attr(trace, "observed"), dropped = attr(x, "dropped"),
    sampling = attr(trace, "sampling"),
    rules = trace_rules(list(max_gap = 0), attr(trace, "rules") %||% trace_rules())
  )
}

same_events <- function(a, b) {
  identical(lengths(a), lengths(b)) && all(mapply(function(a, b) all(abs(a - b) < 1e-9), a, b))
}

# Whose data a validation hides. Each person has `read`, a function that gives their fixes, and
# `settings`, the arguments with which mobility_measures() is called for them. In a study with
# periods, `period` has the settings that say which of their windows count.

fix_people <- function(x, settings) {
  if (is_trace(x)) {
    fail("`x` must be fixes or a study, since it is fixes that are hidden.")
  }
  fixes <- read_for(x, settings)
  each <- if (is.null(fixes[["id"]])) list(fixes) else split(fixes, fixes$id, drop = TRUE)
  check_window_owners(settings$by, names(each))
  person <- function(fixes, id) {
    settings$by <- own_windows(settings$by, id)
    list(read = function() fixes, settings = settings[!names(settings) %in% reading_names()])
  }
  Map(person, each, names(each) %||% list(NULL))
}

# A study's people are read one at a time. What is `given` overrules their own settings.
study_people <- function(x, given) {
  path <- attr(x, "path", exact = TRUE)
  if (!is.character(path)) {
    fail("This study was made from a data frame: give that to validate_imputation().")
  }
  status <- attr(x, "status", exact = TRUE)
  ids <- setdiff(check_columns(x, "id")$id, status$id[status$status == "no data"])
  if (!length(ids)) {
    fail("`x` has no rows", if (nrow(x)) " of anyone with GPS data", ".")
  }
  inputs <- result_inputs(x)
  if (!all(ids %in% names(inputs))) {
    fail("The study's files no longer hold ", some_of(setdiff(ids, names(inputs))), ".")
  }
  check_window_owners(given[["by"]], ids)
  sapply(ids, simplify = FALSE, function(id) {
    settings <- replace(unclass(mobility_settings(x, id)), names(given), given)
    settings$by <- own_windows(settings$by, id)
    periods <- own_settings(attr(x, "settings")["periods"], id)[[1]][["periods"]]
    period <- if (!is.null(periods)) c(settings, list(periods = periods))
    read <- function() {
      source <- inputs[[id]]$source
      if (is.null(period)) read_for(source$x, replace(settings, "id", id)) else
        period_source(source, period, settings[["threads"]])$x
    }
    list(
      read = function() quietly(read()), period = period,
      settings = settings[!names(settings) %in% reading_names()]
    )
  })
}

read_for <- function(x, settings) {
  reading <- c(settings[names(settings) %in% c("tz", "threads")], reading_arguments(x, settings))
  call_by_name("read_gps", c(list(path = x), reading))
}

check_window_owners <- function(by, ids) {
  if (!is.data.frame(by) || is.null(by[["id"]])) {
    return()
  }
  owners <- unique(as.character(by$id))
  unmatched <- c(setdiff(ids, owners), if (length(c(ids, owners)) > 1) setdiff(owners, ids))
  if (length(unmatched)) {
    fail("`x` and `by` must have the same people in `id`; see ", some_of(unmatched), ".")
  }
}

own_windows <- function(by, id) {
  if (!is.data.frame(by)) {
    return(by)
  }
  own <- if (is.null(id) || is.null(by[["id"]])) TRUE else as.character(by$id) == id
  as.data.frame(by)[own, c("start", "end")]
}

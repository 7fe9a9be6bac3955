#' A report on one person or a study
#'
#' Writes one HTML file for a study's team, in words and in km and hours. It is self-contained and
#' loads nothing.
#'
#' | page | for | what it has |
#' |---|---|---|
#' | Whom to call | the coordinator | [study_attention()]: the most urgent first, and what to say |
#' | Participants | the analyst | people by days, coloured by data quality or by a measure |
#' | Notes | the analyst | those of [mobility_notes()] that need a look |
#' | a person | the clinician | their typical day, how it changed, and every day's timeline |
#' | a day | anyone | its measures, why it is not valid, its [diary][mobility_diary()] and its map |
#' | For a paper | the investigator | a flow chart, Methods in full and in short, and summaries |
#' | Definitions | anyone | terms and measures; then cleaning and settings, folded |
#'
#' One person's report opens with their own page, and lacks the first three. Every id, point and
#' date is a link, and every page has an address, such as `report.html#person=p07&day=2024-04-10`.
#' Printing gives the person of a study or the day that is open, and otherwise all the other pages.
#' Notes are shown without their advice in R code, which [mobility_notes()] has.
#'
#' @section A person's pattern:
#' A typical day is the median of the valid days. The change is from the median of the first 14 of
#' them to that of the last 14, or between their halves if there are under 28. With an event it is
#' from the baseline to the mean of the last 7 valid days, beside the time of [mobility_recovery()].
#' Time in [home_rings()] and alarms are shown where there are any. A measure that the phone cannot
#' support is marked wherever it appears.
#'
#' @section Privacy:
#' The file has no coordinates and no paths of files. A map has only a scale, and of a known `home`
#' or `zones` the file says only that they were given. It does have ids, the names of files, dates
#' and, unless `maps = FALSE`, the shapes of routes and any [exposures], so treat it as study data.
#'
#' @section Diaries and maps:
#' For these a study's fixes are read and imputed again, which takes about as long as the study did.
#' A diary's rows are cut at the edges of the day, and its totals stand beside the estimates. A map
#' has the recorded route and five imputed ones. Fixes are marked by their reason in
#' [dropped_fixes()].
#'
#' The file stays under 10 MB. Each participant has an equal share of it, which holds their
#' measures, then their diaries, then their maps, the latest days first. The report says what was
#' left out. Name a few participants in `viewer` to give them all the room. Its text is never cut,
#' so with thousands of participants the file is larger.
#'
#' @param x One person's data, as a path or a data frame of fixes. Or a result of
#'   [mobility_study()]. Give it with all its rows, so that exclusions have their reasons.
#' @param file A string: the page to write.
#' @param tz The participant's time zone, as for [mobility_measures()]. A study has its own.
#' @param ... For one person, named arguments of [mobility_measures()]. Unless you name `measures`,
#'   they are the standard ones with `TimeOutOfHome` and `Destinations`.
#' @param title A string: the heading, such as the study's name.
#' @param maps A flag: whether the file has maps. Turn them off for readers who should not see the
#'   shapes of routes: it then holds no route and no position, in its data either, and says so.
#' @param viewer A flag: whether days have diaries and maps. For a study it may be strings: the
#'   participants whose days do. Without them a day still opens, with its measures.
#' @param fixes For a study, its data, as `path` in [mobility_study()]. Give them if the study was
#'   made from a data frame, which its result does not hold, or if its files have moved. `NULL`
#'   reads the study's files.
#' @param events The date of each person's event, as for [mobility_change()], or `NULL`. For another
#'   baseline than its default, give a study's result of that function in `x`.
#' @param alarms A flag: whether to show the alarms of [mobility_alarms()], if `x` has daily draws.
#'   One person always has, and a study with `keep_draws = TRUE`. Or a result of that function.
#' @inheritParams mobility_exclusions
#' @inheritParams study_attention
#' @return The path `file`, invisibly.
#' @family diaries, plots and reports
#' @concept data quality
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' page <- mobility_report(fixes, tempfile(fileext = ".html"), tz = "America/New_York", seed = 1)
#' if (interactive()) utils::browseURL(page)
#' @export
mobility_report <- function(x, file, tz, ..., title = "Mobility report", maps = TRUE,
                            min_days = 1, silent_days = 2, viewer = TRUE, fixes = NULL,
                            events = NULL, alarms = TRUE) {
  check_page(file)
  check_string(title)
  check_flag(maps)
  min_days <- check_number(min_days, min = 1, whole = TRUE)
  silent_days <- check_number(silent_days, positive = TRUE)
  # The page is in English, where a comma separates thousands.
  before <- options(OutDec = ".")
  on.exit(options(before))
  if (inherits(x, "mobility_study")) {
    if (!missing(tz) || ...length()) {
      fail("`x` is already measured, so `tz` and other settings cannot apply.")
    }
    sources <- study_day_sources(x, viewer, check_study_fixes(fixes))
    alarms <- report_alarms(alarms, x)
  } else {
    if (!is.null(fixes)) {
      fail("`fixes` is for the result of a study. Give one person's fixes in `x`.")
    }
    ids <- check_viewer(viewer, "", FALSE)
    person <- measure_for_report(x, check_tz(tz), list(...))
    on.exit(rs_trace_free(attr(person$input$x, "held")$handle), add = TRUE)
    x <- person$measures
    alarms <- report_alarms(alarms, person$draws)
    sources <- list(ids = ids, input = function(id) person$input)
  }
  x <- if (is.null(events)) x else mobility_change(with_time_out(x), events)
  if (!maps) {
    x[is_exposure_column(names(x))] <- NULL
  }
  page <- report_page(report_facts(x, min_days, silent_days, alarms), sources, title, maps)
  write_whole(file, function(path) write_lines(page, path))
  invisible(file)
}

check_page <- function(file) {
  if (missing(file) || !dir.exists(dirname(check_string(file))) || dir.exists(file)) {
    fail("`file` must be the path of the page to write, in a folder that exists.")
  }
}

check_study_fixes <- function(fixes) {
  if (!is.null(fixes) && !is.character(fixes) && !is.data.frame(fixes)) {
    fail("`fixes` must be the study's paths or its data frame of fixes, not ", shown(fixes), ".")
  }
  fixes
}

# One person's `draws`, their `measures` with all the notes that were said, and the `input` of their
# diary. They share one trace, whose handle the caller frees.
measure_for_report <- function(x, tz, options) {
  cutting <- seq_along(options) %in% which(names(options) %in% c(rule_names(), reading_names()))
  method <- options[["method"]] %||% stage_settings$imputation$method
  published <- is_published(list(method = check_choice(method, imputation_methods)))
  threads <- check_threads(options[["threads"]])
  given <- options[!cutting]
  given$measures <- given[["measures"]] %||% c("standard", "TimeOutOfHome", "Destinations")
  summing <- names(given) %in% c("level", "valid")
  heard <- gather_notes(quiet = FALSE, {
    held <- hold_trace(x, tz, threads, options[cutting], keep_fixes = TRUE, published = published)
    trace <- structure(trace_frame(held, tz), held = held)
    draws <- call_by_name("mobility_draws", c(list(x = trace, tz = tz), given[!summing]))
    call_by_name("mobility_measures", c(list(x = draws), given[summing]))
  })
  given$seed <- attr(heard$value, "settings")$seed
  list(
    measures = structure(heard$value, notes = heard$notes), draws = draws,
    input = list(x = trace, tz = tz, given = given[names(given) != "level"])
  )
}

# Later steps would only repeat the notes, which are on the page.
quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "mobimpute_warning"))
}

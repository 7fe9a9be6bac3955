#' A report on one person or a study
#'
#' Writes one HTML page with what was excluded and why, the measures, when the phones recorded, what
#' cleaning dropped, the settings, and a Methods paragraph for a paper. A study's page opens with
#' who needs a phone call ([study_attention()]) and the notes that need a look ([mobility_notes()]).
#' One person's maps the places and a few days.
#'
#' The page is self-contained and loads nothing. It has no coordinates: maps are in metres from
#' home, and of a known `home` or `zones` it says only that they were given. It does have ids, the
#' names of files, dates and the shapes of routes, so treat it as study data.
#'
#' @section Opening a day:
#' Click a point of any measure to see that day's timeline, its [diary][mobility_diary()], and a map
#' with five draws. Fixes that were coarse or set aside are marked on both, by their reason in
#' [dropped_fixes()]; one that lies beyond the map is drawn at its edge. (What reading dropped is
#' only counted, under Cleaning.) For this a study's files
#' are read and imputed again. The page is kept under 10 MB, which holds a thousand days or so.
#' Participants are added in order until it is full, the last with only their latest days, and the
#' page says who is left out. The map shows one fix of a kind for each 400th of its width.
#'
#' @param x One person's data, as a path or a data frame of fixes. Or a result of
#'   [mobility_study()], whose files are read again for the picture of recording if they are still
#'   there. Give it with all its rows, so that exclusions have their reasons.
#' @param file A string: the page to write.
#' @param tz The participant's time zone, as for [mobility_measures()]. A study has its own.
#' @param ... For one person, named arguments of [mobility_measures()].
#' @param title A string: the heading, such as the study's name.
#' @param maps A flag: whether the page has maps. Turn them off for readers who should not see the
#'   shapes of routes: the page then holds no route and no position, in its data either.
#' @param viewer A flag: whether days can be opened. For a study it may be strings: the participants
#'   whose days can be.
#' @inheritParams mobility_exclusions
#' @inheritParams study_attention
#' @return The path `file`, invisibly.
#' @family diaries, plots and reports
#' @concept data quality
#' @examplesIf capabilities("png")
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' page <- mobility_report(fixes, tempfile(fileext = ".html"), tz = "America/New_York", seed = 1)
#' if (interactive()) utils::browseURL(page)
#' @export
mobility_report <- function(x, file, tz, ..., title = "Mobility report", maps = TRUE,
                            min_days = 1, silent_days = 2, viewer = TRUE) {
  check_page(file)
  check_string(title)
  check_flag(maps)
  viewer <- check_viewer(viewer, x)
  min_days <- check_number(min_days, min = 1, whole = TRUE)
  silent_days <- check_number(silent_days, positive = TRUE)
  # The page is in English, where a comma separates thousands.
  before <- options(OutDec = ".")
  on.exit(options(before))
  report <- if (!inherits(x, "mobility_study")) {
    person_report(x, check_tz(tz), list(...), maps, viewer)
  } else if (missing(tz) && !...length()) {
    study_report(x, min_days, silent_days, maps, viewer)
  } else {
    fail("`x` is already measured, so `tz` and other settings cannot apply.")
  }
  page <- html_page(title, report_header(report$measures), report$sections)
  write_whole(file, function(path) write_lines(page, path))
  invisible(file)
}

check_page <- function(file) {
  if (missing(file) || !dir.exists(dirname(check_string(file))) || dir.exists(file)) {
    fail("`file` must be the path of the page to write, in a folder that exists.")
  }
}

person_report <- function(x, tz, options, maps, viewer = TRUE) {
  step <- function(name, data, arguments) call_by_name(name, c(list(x = data, tz = tz), arguments))
  among <- function(name) options[names(options) %in% names(formals(name))]
  cutting <- seq_along(options) %in% which(names(options) %in% c(rule_names(), reading_names()))
  method <- options[["method"]] %||% formals(mobility_draws)$method
  published <- is_published(list(method = check_choice(method, imputation_methods)))
  threads <- check_threads(options[["threads"]])
  heard <- gather_notes(quiet = FALSE, {
    held <- hold_trace(x, tz, threads, options[cutting], keep_fixes = TRUE, published = published)
    on.exit(rs_trace_free(held$handle))
    trace <- structure(trace_frame(held, tz), held = held)
    measures <- step("mobility_measures", trace, options[!cutting])
  })
  notes <- heard$notes$note[order(match(heard$notes$severity, note_severities))]
  settings <- attr(measures, "settings")
  map_pictures <- function() {
    places <- step("significant_places", trace, among("significant_places"))
    plan <- settings[setdiff(intersect(names(formals(imputation_plan)), names(settings)), "draws")]
    plan <- c(plan, draws = min(settings$draws, 5), threads = options[["threads"]])
    draws <- structure(step("impute_gaps", trace, plan), held = held)
    days <- trace_picture(draws, home = options[["home"]], place_radius = settings$place_radius)
    c(html_picture(days), if (nrow(places)) html_picture(places_picture(places)))
  }
  list(measures = measures, sections = list(
    Notes = html_text(c(about_lines(settings[["about"]]), notes)),
    Exclusions = exclusions_section(measures),
    Measures = c(html_picture(measures_picture(measures)), measures_section(measures)),
    "Open a day" = person_viewer(trace, tz, options[!cutting], measures, maps, viewer),
    "Sensitivity to outages" = sensitivity_section(measures),
    Recording = html_picture(coverage_picture(quietly(gps_coverage(trace, tz)))),
    Maps = if (maps && nrow(trace)) quietly(map_pictures()),
    Cleaning = dropped_section(attr(measures, "dropped")),
    Settings = html_table(settings_table(settings)),
    Methods = methods_section(measures)
  ))
}

study_report <- function(x, min_days, silent_days, maps, viewer) {
  status <- study_status(x)
  coverage <- tryCatch(quietly(gps_coverage(x)), mobimpute_error = identity)
  measured <- any(!x$id %in% status$id[status$status == "no data"])
  x <- if (measured) without_stale_bounds(with_valid(x)) else x
  calls <- study_attention(x, silent_days)
  analysed <- if (measured) analysed_rows(x, min_days)
  list(measures = x, sections = list(
    "Who needs a call" = attention_section(x, calls, silent_days),
    Notes = notes_section(mobility_notes(x)),
    Participants = participants_section(x, status, calls),
    Exclusions = exclusions_section(x, min_days),
    Measures = if (measured) c(html_picture(study_picture(x)), measures_section(analysed)),
    "Open a day" = study_viewer(x, maps, viewer),
    "Sensitivity to outages" = if (measured) sensitivity_section(analysed, min_days),
    Recording = if (inherits(coverage, "error")) {
      html_text("Not shown: the fixes could not be read again. See gps_coverage().")
    } else {
      unread <- setdiff(x$id, c(coverage$id, status$id[status$status == "no data"]))
      c(
        html_picture(coverage_picture(coverage)),
        if (length(unread)) html_text(paste0("Could not read again: ", some_of(unread), "."))
      )
    },
    Cleaning = dropped_section(attr(x, "dropped")),
    Settings = html_table(settings_table(attr(x, "settings"))),
    Methods = if (measured) methods_section(x, min_days)
  ))
}

# Later steps would only repeat the notes, which are on the page.
quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "mobimpute_warning"))
}

# The version that made the numbers of `x`; NULL for a combination of several. The first release
# recorded neither that nor a rule for valid windows.
measured_by <- function(x) {
  if (!inherits(x, "mobility_study")) {
    return(package_release())
  }
  first <- !any(c("valid", "mixed") %in% names(attr(x, "settings")))
  attr(x, "version", exact = TRUE) %||% if (first) "0.1.0"
}

report_header <- function(x) {
  noun <- window_noun(x)
  people <- if (per_participant(x)) count_of(nrow(study_status(x)), "participant") else "one person"
  span <- if (nrow(x) && has_windows(x)) {
    paste0(", from ", paste(format(range(x[["date"]] %||% x$start), "%Y-%m-%d"), collapse = " to "))
  }
  c(
    paste0(
      "GPS mobility measures of ", people, ": ", count_of(nrow(x), noun), span, ", of which ",
      written_out(count_valid(x[["valid"]] %||% FALSE)), " valid."
    ),
    paste0(
      "Written on ", format(Sys.time(), "%Y-%m-%d at %H:%M UTC", tz = "UTC"), " by mobimpute ",
      package_release(),
      if (!identical(measured_by(x), package_release())) {
        paste(", from results of", measured_by(x) %||% "another version or several")
      },
      "."
    )
  )
}

#' A report on one person or a study
#'
#' Writes one HTML page with the measures, the coverage, what cleaning dropped, the settings, and a
#' methods paragraph for a paper. For one person it also maps the places and a few days.
#'
#' The page is self-contained and loads nothing. It has no coordinates: maps are in metres from
#' home, and of a known `home` or `zones` it says only that they were given. It does have ids, the
#' names of files, dates and the shapes of routes, so treat it as study data.
#'
#' @param x One person's data, as a path or a data frame of fixes. Or a result of
#'   [mobility_study()], whose files are read again for the coverage if they are still there.
#' @param file A string: the page to write.
#' @param tz The participant's time zone, as for [mobility_measures()]. A study has its own.
#' @param ... For one person, named arguments of [mobility_measures()].
#' @param title A string.
#' @param maps A flag: whether one person's page has maps.
#' @return The path `file`, invisibly.
#' @examplesIf capabilities("png")
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' page <- mobility_report(fixes, tempfile(fileext = ".html"), tz = "America/New_York", seed = 1)
#' if (interactive()) utils::browseURL(page)
#' @export
mobility_report <- function(x, file, tz, ..., title = "Mobility report", maps = TRUE) {
  if (missing(file) || !dir.exists(dirname(check_string(file))) || dir.exists(file)) {
    fail("`file` must be the path of the page to write, in a folder that exists.")
  }
  check_string(title)
  check_flag(maps)
  sections <- if (!inherits(x, "mobility_study")) {
    person_report(x, check_tz(tz), list(...), maps)
  } else if (missing(tz) && !...length()) {
    study_report(x)
  } else {
    fail("`x` is already measured, so `tz` and other settings cannot apply.")
  }
  write_whole(file, function(path) writeLines(html_page(title, sections), path, useBytes = TRUE))
  invisible(file)
}

person_report <- function(x, tz, options, maps) {
  step <- function(name, data, arguments) call_by_name(name, c(list(x = data, tz = tz), arguments))
  among <- function(name) options[names(options) %in% names(formals(name))]
  cutting <- seq_along(options) %in% which(names(options) %in% c(rule_names(), reading_names()))
  notes <- character()
  note <- function(condition) notes <<- c(notes, trimws(conditionMessage(condition)))
  withCallingHandlers(mobimpute_message = note, mobimpute_warning = note, {
    trace <- step("mobility_trace", x, c(options[cutting], list(threads = options[["threads"]])))
    measures <- step("mobility_measures", trace, options[!cutting])
  })
  settings <- attr(measures, "settings")
  map_pictures <- function() {
    places <- step("significant_places", trace, among("significant_places"))
    plan <- c(settings[c("method", "seed", "scale", "df")], draws = min(settings$draws, 5))
    draws <- suppressMessages(step("impute_gaps", trace, c(plan, threads = options[["threads"]])))
    days <- trace_picture(draws, home = options[["home"]], place_radius = settings$place_radius)
    c(html_picture(days), if (nrow(places)) html_picture(places_picture(places)))
  }
  coverage <- gps_coverage(trace, tz)
  list(
    Notes = html_text(unique(notes)),
    Measures = c(html_picture(measures_picture(measures)), html_table(measure_summary(measures))),
    Coverage = html_picture(coverage_picture(coverage)),
    Maps = if (maps && nrow(trace)) map_pictures(),
    Cleaning = dropped_section(attr(measures, "dropped")),
    Settings = html_table(settings_table(settings)),
    Methods = methods_section(settings)
  )
}

study_report <- function(x) {
  status <- study_status(x)
  settings <- attr(x, "settings")
  coverage <- tryCatch(gps_coverage(x), mobimpute_error = identity)
  measured <- nrow(x) > 0
  list(
    Participants = c(
      html_text(sentence(status_line(status))),
      html_table(status[c("id", "status", "rows", "reason", "notes")])
    ),
    Measures = if (measured) c(html_picture(study_picture(x)), html_table(measure_summary(x))),
    Coverage = if (inherits(coverage, "error")) {
      html_text("Not shown: the fixes could not be read again. See gps_coverage().")
    } else {
      html_picture(coverage_picture(coverage))
    },
    Cleaning = dropped_section(attr(x, "dropped")),
    Settings = html_table(settings_table(settings)),
    Methods = if (measured) methods_section(settings)
  )
}

measure_summary <- function(x) {
  names <- estimate_names(x)
  rounded <- function(values) vapply(signif(values, 3), written_out, "")
  quartile <- function(share) {
    rounded(vapply(as.list(x)[names], stats::quantile, 0, share, na.rm = TRUE))
  }
  width <- function(name) x[[paste0(name, "_upper")]] - x[[paste0(name, "_lower")]]
  widths <- vapply(lapply(names, width), stats::median, 0, na.rm = TRUE)
  new_frame(list(
    Measure = measure_label(names), "Windows with a value" = colSums(!is.na(x[names])),
    "Lower quartile" = quartile(0.25), Median = quartile(0.5), "Upper quartile" = quartile(0.75),
    "Median width of the interval" = rounded(widths)
  ))
}

dropped_section <- function(dropped) {
  if (!NROW(dropped)) {
    return(html_text("Nothing was dropped."))
  }
  dropped$file <- basename(dropped$file)
  c(
    if (any(!is.na(dropped$n))) {
      html_text(paste0("Rows dropped: ", by_reason(dropped[!is.na(dropped$n), ]), "."))
    },
    html_table(dropped[order(-dropped$n, na.last = FALSE), ], most = 20)
  )
}

# Tables and positions are not shown: they may hold coordinates.
settings_table <- function(settings) {
  unused <- c("notes", if (!isTRUE(settings$method %in% paper_kernels)) c("scale", "df"))
  settings <- settings[setdiff(names(settings), unused)]
  value <- function(setting, name) {
    if (!is.atomic(setting) || name %in% c("home", "zones")) {
      return("given")
    }
    toString(format(setting, digits = 4, scientific = FALSE))
  }
  values <- mapply(value, settings, names(settings))
  data.frame(Setting = c("version", names(settings)), Value = c(package_release(), values))
}

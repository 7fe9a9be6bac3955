#' Exposure along the path
#'
#' Give `exposures = list(no2 = ...)` to [mobility_measures()], [mobility_draws()] or
#' [mobility_study()] for the time-weighted mean of a field, such as air pollution, greenness or
#' heat, along each completed trace. `vignette("exposure")` has an example and the measured errors.
#'
#' @section Fields:
#' Each element of the named list is one of:
#' * **A function** of `latitude`, `longitude` and `time` (POSIXct, in the participant's zone, or in
#'   UTC if they have several). It takes vectors, and returns a number for each point, or `NA`.
#' * **A `SpatRaster`** of the terra package, in any coordinate system. A point has the value of the
#'   cell that holds it, without interpolation.
#' * **The path of a file** that [terra::rast()] reads.
#'
#' A raster with several layers needs their [terra::time()]. A layer holds from its time until that
#' of the next, and the last for as long as the one before it. A Date begins at the participant's
#' midnight. There is no value before the first layer or after the last.
#'
#' @section Columns:
#' `r help_table(exposure_columns(paste0(names(exposure_definitions), "_no2")))`
#'
#' Each has an interval. **Time without a value is left out of the means, and never counts as
#' zero.** A message says how much there was. It does not change `valid`, so look at
#' `ExposureMissing_no2` before you use a window. Time away from home is that of `TimeOutOfHome`.
#'
#' @section Method:
#' 1. The known time of a draw is cut into pieces: of at most 30 s in a flight, and 900 s in a
#'    pause. Piece \eqn{i} lasts \eqn{d_i}, and has the time \eqn{t_i} and position \eqn{x_i} of its
#'    middle.
#' 2. People move about within a pause, and no phone can tell that from its own error. So a piece of
#'    a pause with centre \eqn{c} lies at \eqn{x_i = c + \lambda (z_i - c)}. Here \eqn{z_i} is a fix
#'    drawn at random from those of the pause within 10 minutes of \eqn{t_i} (a hot deck). A fix
#'    beyond `pause_radius` counts as \eqn{c}. Where there is none, \eqn{x_i} is one point for the
#'    whole pause, normal round \eqn{c} with an SD of 10 m, a phone's usual error.
#' 3. Each draw has one \eqn{\lambda}: 0 with probability 1/3 (the scatter is error), 1 with
#'    probability 1/3 (it is movement), and otherwise uniform between them. For the paper's
#'    methods, and a trace that has lost its fixes, a pause is simply its centre.
#' 4. The exposure is \eqn{\sum d_i f(x_i, t_i) / \sum d_i}, over the pieces in which the field
#'    \eqn{f} has a value.
#'
#' The interval covers the gaps and that doubt. It does not cover an error of the field itself, or
#' the difference between indoors and outdoors.
#'
#' @section In a study:
#' Results and saved studies keep a fingerprint (a hash) of each field, and never the field. When it
#' changes, everyone is measured again. A function's fingerprint covers its code and the objects and
#' functions of yours that it names, which are also sent to the workers. **It does not cover a file
#' that the function reads**, or a package that it calls.
#'
#' A saved study remembers fields that were given as paths. Give the others again in each new R
#' session, or give `exposures = NULL` to drop them.
#'
#' @section Privacy:
#' Someone who has the field can look up which addresses have a given value, and a day spent at home
#' has the value of the home. So treat these columns as you would an address.
#' [mobility_deidentify()] removes or rounds them, and a report without maps leaves them out.
#'
#' @family steps for one person
#' @concept exposure
#' @concept raster
#' @concept air pollution
#' @concept green space
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' air <- function(latitude, longitude, time) 20 + 10 * sin(100 * longitude)
#' daily <- mobility_measures(fixes, "America/New_York", exposures = list(no2 = air), seed = 1)
#' daily[c("date", "Exposure_no2", "Exposure_no2_lower", "Exposure_no2_upper", "ExposureHome_no2")]
#' @name exposures
NULL

# By the prefix of each column, in the engine's order.
exposure_definitions <- c(
  Exposure = "Time-weighted mean of %s along the path.",
  ExposureAway = "Time-weighted mean of %s while out of home, if there was such time.",
  ExposureHome = "Mean of %s at the home of that time, as if the person had never left it.",
  ExposureMissing = "Proportion of the known time in which %s has no value."
)

exposure_names <- function(exposures) {
  sprintf("%s_%s", names(exposure_definitions), rep(names(exposures), each = 4))
}

is_exposure_column <- function(names) {
  grepl(paste0("^(", paste(names(exposure_definitions), collapse = "|"), ")_."), names)
}

# Rows of the dictionary.
exposure_columns <- function(names) {
  names <- unique(names[is_exposure_column(names)])
  kind <- sub("_.*", "", names)
  data.frame(
    name = names, unit = c("as the field", "0 to 1")[1 + (kind == "ExposureMissing")],
    definition = sprintf(exposure_definitions[kind], dQuote(sub("^[^_]*_", "", names), FALSE))
  )
}

# The same in the words of the report.
exposure_words <- function(names) {
  rows <- exposure_columns(names)
  labels <- c("Exposure to %s", "%s away from home", "%s at the home address", "Time without %s")
  kind <- match(sub("_.*", "", rows$name), names(exposure_definitions))
  data.frame(
    name = rows$name, label = sprintf(labels[kind], sub("^[^_]*_", "", rows$name)),
    unit = c("", "", "", "%")[kind], definition = rows$definition
  )
}

# The `request` of the engine, and the function by which await() is to `serve` its questions.
exposure_service <- function(exposures, request, past) {
  if (!length(exposures)) {
    return(NULL)
  }
  readers <- lapply(fields_of(exposures), field_reader, clock = request$clock)
  mailbox <- rs_mailbox()
  serve <- function() {
    points <- native(rs_mailbox_collect(mailbox))
    if (length(points)) {
      values <- Map(field_values, readers, names(readers), list(points))
      native(rs_mailbox_answer(points$question, values))
    }
  }
  held <- request$held
  fixes <- if (!is.null(held$fixes) && !is_published(request$plan)) {
    past$fixes %||% native(rs_fixes_hold(held$fixes))
  }
  list(serve = serve, request = list(
    names = names(exposures), mailbox = mailbox, pause_radius = held$rules$pause_radius,
    seed = if (is.na(request$plan$seed)) 0 else request$plan$seed, fixes = fixes
  ))
}

# A function of the engine's points.
field_reader <- function(field, clock) {
  if (!is.function(field)) {
    return(raster_reader(field, clock))
  }
  field <- unpacked(field)
  zone <- display_zone(attr(clock, "tz"))
  function(points) field(points$latitude, points$longitude, .POSIXct(points$time, zone))
}

field_values <- function(reader, name, points) {
  values <- tryCatch(reader(points), error = function(error) {
    fail("The exposure ", shown(name), " failed: ", conditionMessage(error))
  })
  if (!is.numeric(values) && !is.logical(values) || length(values) != length(points$time)) {
    fail(
      "The exposure ", shown(name), " must give a number for each point. For ",
      count_of(length(points$time), "point"), " it gave ", shown(values), "."
    )
  }
  if (any(is.infinite(values))) {
    fail("The exposure ", shown(name), " gave an infinite value. Give NA where it has none.")
  }
  as.double(values)
}

# `values` has each draw in turn, and `quality` and `minutes` a value for each window.
exposure_notes <- function(exposures, values, quality, minutes) {
  known <- pmax(minutes$length - quality$mins_unfilled, 0)
  note <- function(name) {
    share <- rowMeans(matrix(values[[paste0("ExposureMissing_", name)]], length(known)))
    percent <- 100 * stats::weighted.mean(share, known, na.rm = TRUE)
    if (isTRUE(percent > 0)) {
      new_note(
        "exposures", if (percent > 50) "warning" else "check",
        "The exposure ", shown(name), " has no value for ", written_out(signif(percent, 2)),
        "% of the known time, in ", count_of(sum(share > 0, na.rm = TRUE), "window"),
        ": outside its area or its dates, or on missing cells. That time is left out of its ",
        "means: see `ExposureMissing_", name, "`."
      )
    }
  }
  do.call(c, lapply(names(exposures), note))
}

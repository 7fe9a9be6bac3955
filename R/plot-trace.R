#' Plot fixes, traces and places
#'
#' Maps in metres east and north of home, so that they show no address. The shape of a route can
#' still give a person away: look before you publish one. Distance and direction from home are true.
#' Without a home, the origin is the most used place.
#'
#' Fixes and traces get a panel for each day. A trace shows flights as lines, and pauses as circles
#' that grow with their duration. Completed traces show the observed events in blue, the imputed
#' ones of the first draw in red, and further draws faintly behind. A stay whose two ends were seen
#' at one place counts as observed, as in [mobility_trace()].
#'
#' Outages are purple: a ring where the person was held to be, a dashed line across a gap, and a
#' solid one for travel that was imputed. A green ring is a silence that was taken for a stay. Rings
#' grow with their duration, and a day's title gives its hours of outage.
#'
#' Crosses are the fixes that were set aside as false or stale: see [dropped_fixes()]. One that lies
#' beyond its panel is drawn at the edge, so that the true day keeps its scale.
#'
#' With ggplot2 installed, [ggplot2::autoplot()] takes the same arguments and returns a ggplot.
#'
#' @param x,object A result of [read_gps()], [simulate_gps()], [mobility_trace()], [impute_gaps()]
#'   or [significant_places()].
#' @param tz The participant's time zone, as for [mobility_trace()]. `NULL` takes the one that `x`
#'   was made with, or else UTC, with a message.
#' @param days Up to 36 days: dates, or whole numbers that count from the first day. `NULL` takes
#'   the first six that have data.
#' @param id A string: the person to show, where the fixes are of several. `NULL` takes the first.
#' @param draws A whole number: the most draws to show.
#' @param ... Arguments of [significant_places()], such as a known `home`. The plot of places takes
#'   none.
#' @return `plot()` returns `x`, invisibly.
#' @seealso [plot-measures], [gps_coverage()], [mobility_report()], and [as-sf] for real maps.
#' @family diaries, plots and reports
#' @concept trajectory
#' @concept outlier
#' @examples
#' tz <- "America/New_York"
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' plot(fixes, tz = tz)
#' plot(mobility_trace(fixes, tz))
#' plot(impute_gaps(fixes, tz, seed = 1), days = "2024-04-02")
#' plot(significant_places(fixes, tz))
#' @name plot-maps
NULL

#' @rdname plot-maps
#' @export
plot.gps_fixes <- function(x, tz = NULL, days = NULL, id = NULL, ...) {
  if (!all(c("time", "latitude", "longitude") %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(fixes_picture(x, tz, days, id, ...))
  invisible(x)
}

#' @rdname plot-maps
#' @export
plot.mobility_trace <- function(x, tz = NULL, days = NULL, ...) {
  if (!all(trace_columns %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(trace_picture(x, tz, days, ...))
  invisible(x)
}

#' @rdname plot-maps
#' @export
plot.imputed_traces <- function(x, tz = NULL, days = NULL, draws = 10, ...) {
  if (!all(trace_columns %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(trace_picture(x, tz, days, draws, ...))
  invisible(x)
}

#' @rdname plot-maps
#' @export
plot.significant_places <- function(x, ...) {
  if (!all(c("place", "latitude", "longitude", "minutes", "home") %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(places_picture(x, ...))
  invisible(x)
}

# nolint start: object_name_linter.

#' @rdname plot-maps
#' @exportS3Method ggplot2::autoplot
autoplot.gps_fixes <- function(object, ...) ggplot_picture(fixes_picture(object, ...))

#' @rdname plot-maps
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_trace <- function(object, ...) ggplot_picture(trace_picture(object, ...))

#' @rdname plot-maps
#' @exportS3Method ggplot2::autoplot
autoplot.imputed_traces <- function(object, ...) ggplot_picture(trace_picture(object, ...))

#' @rdname plot-maps
#' @exportS3Method ggplot2::autoplot
autoplot.significant_places <- function(object, ...) ggplot_picture(places_picture(object, ...))

# nolint end

trace_picture <- function(x, tz = NULL, days = NULL, draws = 10, ...) {
  check_times(check_drawable(x, trace_columns), c("start", "end"), "x")
  draws <- check_number(draws, min = 1, whole = TRUE, infinite = TRUE)
  tz <- plot_zone(tz, x)
  places <- significant_places(x, tz, ...)
  origin <- map_origin(places, x)
  days <- map_days(days, as.double(c(x$start, x$end)), tz)
  silences <- trace_silences(x)
  events <- events_by_day(x, days, origin, draws, silences)
  ends <- list(
    panel = rep(events$panel, 2), x = c(events$x, events$xend), y = c(events$y, events$yend)
  )
  panels <- day_panels(days, ends)
  lost <- seconds_within(silences$outage, days$start, days$end)
  names(panels) <- paste0(
    names(panels), ifelse(lost >= 180, sprintf(", %.1f h outage", lost / 3600), "")
  )
  title <- if (is.null(x[[".imp"]])) "Observed trace" else "Completed trace"
  layers <- c(
    event_layers(events), false_position_layers(x, days, origin, panels),
    place_layers(places, origin, panels), pause_keys()
  )
  new_map(panels, layers, origin, title, attr(days, "note"))
}

# The spans of `outage` and of silent `stay`. The paper's methods take no silence for a stay.
trace_silences <- function(x) {
  trace <- attr(x, "trace", exact = TRUE) %||% x
  sampling <- attr(trace, "sampling", exact = TRUE)
  none <- list(start = double(), end = double())
  stays <- if (!isTRUE(attr(trace, "published"))) sampling$stays
  list(outage = sampling$outages %||% none, stay = stays %||% none)
}

# The events of the first `draws` draws in metres, cut at the edges of each day, each with its
# seconds in either kind of silence.
events_by_day <- function(x, days, origin, draws, silences) {
  draw <- if (is.null(x[[".imp"]])) rep(1L, nrow(x)) else match(x$.imp, unique(x$.imp))
  start <- as.double(x$start)
  end <- as.double(x$end)
  do.call(rbind, lapply(seq_len(nrow(days)), function(i) {
    touches <- start < days$end[i] & (end > days$start[i] | start == days$start[i])
    rows <- which(touches & draw <= draws)
    from <- metres_from(origin, x$latitude[rows], x$longitude[rows])
    to <- metres_from(origin, x$end_latitude[rows], x$end_longitude[rows])
    at <- function(time, axis) {
      share <- (time - start[rows]) / pmax(end[rows] - start[rows], 1e-9)
      from[[axis]] + share * (to[[axis]] - from[[axis]])
    }
    first <- pmax(start[rows], days$start[i])
    last <- pmin(end[rows], days$end[i])
    data.frame(
      panel = rep(i, length(rows)), draw = draw[rows], type = as.character(x$type[rows]),
      imputed = rows %in% which(x[["imputed"]] %||% FALSE), seconds = last - first,
      lapply(silences, seconds_within, first, last),
      x = at(first, "x"), y = at(first, "y"), xend = at(last, "x"), yend = at(last, "y")
    )
  }))
}

pause_size <- function(seconds) {
  0.25 + 1.1 * sqrt(seconds / 3600)
}

event_layers <- function(events) {
  lines <- function(rows) events[rows, c("panel", "x", "y", "xend", "yend")]
  circles <- function(rows, seconds = events$seconds) {
    cbind(events[rows, c("panel", "x", "y")], size = pause_size(seconds[rows]))
  }
  first <- events$draw == 1
  flight <- events$type == "flight"
  gap <- first & events$type == "gap"
  still <- events$type %in% c("pause", "point")
  seen <- first & !events$imputed
  filled <- first & events$imputed
  lost <- events$outage > events$seconds / 2
  rings <- function(seconds, colour, key) {
    rows <- first & !flight & seconds >= 600
    new_layer("point", circles(rows, seconds), colour, key, size = 1.6, style = 1)
  }
  list(
    new_layer(
      "segment", lines(!first & events$imputed & flight), faint("orange", 0.4), "Other draws"
    ),
    new_layer("segment", lines(gap & !lost), "grey", "Gap", style = 3),
    new_layer("point", circles(seen & still, events$seconds - events$outage), faint("blue", 0.3)),
    new_layer("point", circles(filled & still & !lost), faint("vermillion", 0.4)),
    new_layer("point", circles(filled & still & lost), faint("purple", 0.4)),
    new_layer("segment", lines(filled & flight & !lost), "vermillion", "Imputed", size = 1.1),
    new_layer("segment", lines(seen & flight), "blue", "Observed", size = 2.2),
    rings(events$stay, "green", "Silent stay"), rings(events$outage, "purple", "Outage"),
    new_layer("segment", lines(gap & lost), "purple", "Across an outage", size = 1.6, style = 2),
    new_layer("segment", lines(filled & flight & lost), "purple", "Imputed in an outage", 1.6)
  )
}

pause_keys <- function() {
  seconds <- c("Pause of 10 min" = 600, "1 h" = 3600, "6 h" = 21600)
  unname(Map(function(key, size) {
    new_layer("point", NULL, faint("blue", 0.3), key, size)
  }, names(seconds), pause_size(seconds)))
}

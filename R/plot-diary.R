#' Plot a diary as a timeline
#'
#' A row for each day, with the hours of the local clock across it. Stays are bars, at home or
#' elsewhere. Trips are taller, and have the colour of their main mode. Imputed time is hollow: the
#' gaps on and beside trips, and all of an outage. A line under the row marks an outage, and unknown
#' time is blank. The picture shows no position.
#'
#' With ggplot2 installed, [ggplot2::autoplot()] takes the same arguments and returns a ggplot.
#'
#' @param x,object A result of [mobility_diary()]. Of several draws, the first is shown.
#' @param days Dates, or whole numbers that count from the diary's first day. `NULL` takes all.
#' @param id A string: the participant of a study to show. `NULL` takes the first.
#' @param ... For `autoplot()`, the arguments of `plot()`.
#' @return `plot()` returns `x`, invisibly.
#' @family diaries, plots and reports
#' @concept travel diary
#' @concept actogram
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
#' plot(mobility_diary(fixes, tz = "America/New_York", draws = 20, seed = 1))
#' @export
plot.mobility_diary <- function(x, days = NULL, id = NULL, ...) {
  if (!all(timeline_columns %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(diary_picture(x, days, id, ...))
  invisible(x)
}

#' @rdname plot.mobility_diary
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_diary <- function(object, ...) { # nolint: object_name_linter.
  ggplot_picture(diary_picture(object, ...))
}

timeline_columns <- c("type", "start", "end", "home", "mode", "observed", "outage")

# The modes, and the two kinds of stay, differ in any common colour blindness.
timeline_colours <- c(
  Home = "blue", Elsewhere = "yellow", Walk = "vermillion", Cycle = "mint", Vehicle = "black"
)

# The name in `timeline_colours` of each row; NA for unknown time.
timeline_state <- function(x) {
  state <- ifelse(x$home %in% TRUE, "Home", "Elsewhere")
  moves <- !is.na(x$mode)
  state[moves] <- capital(x$mode[moves])
  replace(state, x$type == "unknown", NA)
}

diary_picture <- function(x, days = NULL, id = NULL) {
  check_times(check_drawable(x, timeline_columns), c("start", "end"), "x")
  people <- unique(x[["id"]])
  title <- "Diary"
  if (length(people) || !is.null(id)) {
    id <- check_ids(id %||% people[1], people, most = 1)
    title <- paste0("Diary of ", id, " (1 of ", count_of(length(people), "participant"), ")")
  }
  draw <- x[[".imp"]][1]
  own <- (x[["id"]] %||% "") == (id %||% "") & (x[[".imp"]] %||% 0) == (draw %||% 0)
  rows <- take_rows(x, which(rep_len(own, nrow(x))))
  settings <- settings_of(x, id)
  tz <- plot_zone(settings[["tz"]], x)
  day_start <- settings[["day_start"]] %||% 0
  range <- range(as.double(c(rows$start, rows$end - 1e-3)))
  shown <- attr(x, "days", exact = TRUE)
  if (!is.null(shown) && is.numeric(days)) {
    days <- sort(unique(shown))[check_days(days)]
  }
  days <- calendar_days(check_days(days) %||% shown, range, tz, day_start)
  hours <- day_start + 0:8 * 3
  panel <- c(
    list(x = range(hours), x_ticks = stats::setNames(hours, sprintf("%02d:00", hours %% 24))[-9]),
    row_axis(format(days$date, "%a %Y-%m-%d"), if (nrow(days) > 31) nrow(days) / 7 else 31)
  )
  new_picture(
    stats::setNames(list(panel), ""),
    timeline_layers(timeline_spans(rows, unseen_time(x, rows, id)), days, local_clock(tz, range)),
    title,
    paste0(
      if (is.null(draw)) "A typical draw" else paste("Draw", draw),
      ". Imputed time is hollow, and unknown time is blank."
    ),
    x_label = paste0("Time of day (", zone_name(tz), ")"), shape = "row"
  )
}

# The spans of `imputed` time and of `outage` within `rows`. A table that has lost its record of
# them has only the shares of each row.
unseen_time <- function(x, rows, id) {
  unseen <- attr(x, "unseen", exact = TRUE)
  unseen <- if (is.null(unseen)) {
    take_rows(list(start = rows$start, end = rows$end, outage = rows$outage > 0), rows$outage > 0.5)
  } else {
    take_rows(unseen, which(rep_len((unseen[["id"]] %||% "") == (id %||% ""), nrow(unseen))))
  }
  guessed <- which(rows$type == "trip" & rows$observed == 0)
  both <- function(edge) c(as.double(unseen[[edge]]), as.double(rows[[edge]])[guessed])
  covered <- joined_spans(rows$start, rows$end)
  spans <- list(
    imputed = joined_spans(both("start"), both("end")),
    outage = joined_spans(unseen$start[unseen$outage], unseen$end[unseen$outage])
  )
  lapply(spans, function(own) cut_at_spans(own, covered)[c("start", "end")])
}

# The spans of each state, of `outage` and of `imputed` time.
timeline_spans <- function(rows, unseen) {
  state <- timeline_state(rows)
  spans_of <- function(name) take_rows(unclass(rows)[c("start", "end")], which(state == name))
  c(sapply(names(timeline_colours), spans_of, simplify = FALSE), unseen[c("outage", "imputed")])
}

# The spans by `day`, from `x` to `xend` in hours of the local clock.
timeline_hours <- function(spans, days, clock) {
  parts <- cut_at_spans(spans, days)
  hour <- function(time) local_time(clock, time) / 3600 - 24 * as.double(days$date[parts$day])
  data.frame(day = parts$day, x = hour(parts$start), xend = hour(parts$end - 1e-3))
}

timeline_layers <- function(spans, days, clock) {
  bars <- function(name, colour, low, high = -low) {
    own <- timeline_hours(spans[[name]], days, clock)
    edges <- list(panel = rep(1, nrow(own)), y = low - own$day, yend = high - own$day)
    new_layer("rect", cbind(own, edges), colour)
  }
  states <- Map(function(name, colour, reach) {
    list(bars(name, colour, -reach), new_layer("rect", NULL, colour, name))
  }, names(timeline_colours), timeline_colours, c(0.26, 0.26, 0.44, 0.44, 0.44))
  c(unlist(unname(states), recursive = FALSE), list(
    bars("imputed", "#FFFFFF", -0.12),
    bars("outage", "purple", -0.48, -0.28), new_layer("segment", NULL, "purple", "Outage")
  ))
}

# What the maps share: a plane in metres around home, and a square panel for each day.

# The azimuthal equidistant projection: distance and direction from `origin` are true everywhere.
metres_from <- function(origin, latitude, longitude) {
  radians <- pi / 180
  from <- origin$latitude * radians
  to <- latitude * radians
  turn <- (longitude - origin$longitude) * radians
  east <- cos(to) * sin(turn)
  north <- cos(from) * sin(to) - sin(from) * cos(to) * cos(turn)
  up <- sin(from) * sin(to) + cos(from) * cos(to) * cos(turn)
  distance <- 6371000 * atan2(sqrt(east^2 + north^2), up)
  bearing <- atan2(east, north)
  list(x = distance * sin(bearing), y = distance * cos(bearing))
}

# The most used home if there is one, else the first of `places`, else the first row of `positions`.
map_origin <- function(places, positions) {
  source <- if (nrow(places)) places else positions
  row <- c(which(places$home), 1)[1]
  name <- if (any(places$home)) {
    if (sum(places$home) > 1) "the main home" else "home"
  } else if (nrow(places)) {
    paste("place", places$place[1])
  } else {
    "the first position"
  }
  list(latitude = source$latitude[row], longitude = source$longitude[row], name = name)
}

new_map <- function(panels, layers, origin, title, subtitle = NULL) {
  new_picture(
    panels, layers, title, subtitle,
    x_label = paste("Metres east of", origin$name), y_label = paste("Metres north of", origin$name),
    shape = "square"
  )
}

# At least 200 m a side, so that GPS noise does not look like travel.
square_panel <- function(x, y) {
  if (!length(x)) {
    x <- y <- 0
  }
  reach <- c(-0.6, 0.6) * max(diff(range(x)), diff(range(y)), 200)
  list(x = mean(range(x)) + reach, y = mean(range(y)) + reach)
}

# `positions` has `panel`, `x` and `y`.
day_panels <- function(days, positions) {
  panel <- factor(positions$panel, seq_len(nrow(days)))
  panels <- Map(square_panel, split(positions$x, panel), split(positions$y, panel))
  stats::setNames(
    panels, paste0(format(days$date, "%a %Y-%m-%d"), ifelse(table(panel), "", ": no data"))
  )
}

place_layers <- function(places, origin, panels) {
  at <- metres_from(origin, places$latitude, places$longitude)
  marks <- do.call(rbind, lapply(seq_along(panels), function(i) {
    within <- function(axis) {
      at[[axis]] > panels[[i]][[axis]][1] & at[[axis]] < panels[[i]][[axis]][2]
    }
    rows <- which(within("x") & within("y"))
    data.frame(
      panel = rep(i, length(rows)), x = at$x[rows], y = at$y[rows], home = places$home[rows]
    )
  }))
  list(
    new_layer("point", marks[marks$home, ], "black", "Home", size = 1.1, style = 17),
    new_layer("point", marks[!marks$home, ], "black", "Other place", size = 0.9, style = 0)
  )
}

# The zone that was given, else the one that `x` was made with, else UTC with a word about it.
plot_zone <- function(tz, x) {
  known <- setdiff(attr(x[["start"]], "tzone"), c("UTC", ""))
  tz <- tz %||% attr(x, "settings")[["tz"]] %||% if (length(known)) known[1]
  if (is.null(tz)) {
    inform("Days and nights are those of UTC here. Give `tz` for the participant's own.")
  }
  check_tz(tz %||% "UTC")
}

zone_name <- function(tz) {
  if (is_string(tz)) tz else "local time"
}

# The days to draw, as `date`, `start` and `end`. `times` are those at which there are data.
map_days <- function(days, times, tz) {
  all <- make_windows("day", range(times), local_clock(tz, times), 0, "UTC")
  dates <- all$labels$date
  rows <- if (is.null(days)) {
    utils::head(sort(unique(findInterval(times, all$start))), 6)
  } else if (is.numeric(days)) {
    match(days, seq_along(dates))
  } else {
    match(as.character(days), as.character(dates))
  }
  if (!length(rows) || length(rows) > 36 || anyNA(rows)) {
    fail(
      "`days` must be 1 to 36 dates from ", format(dates[1]), " to ", format(max(dates)),
      ", or their numbers from 1 to ", length(dates), "."
    )
  }
  chosen <- take_rows(list(date = dates, start = all$start, end = all$end), unique(rows))
  note <- paste0(nrow(chosen), " of ", count_of(length(dates), "day"), " (", zone_name(tz), ").")
  structure(chosen, note = paste(note, if (nrow(chosen) > 1) "Each has its own scale."))
}

check_drawable <- function(x, columns) {
  if (!nrow(check_columns(x, columns, "x"))) {
    fail("`x` has no rows, so there is nothing to draw.")
  }
  if ((is_trace(x) || inherits(x, "significant_places")) && length(unique(x[["id"]])) > 1) {
    fail("`x` holds several people. Take the rows of one `id`.")
  }
  x
}

fixes_picture <- function(x, tz = NULL, days = NULL, id = NULL, ...) {
  check_drawable(x, c("time", "latitude", "longitude"))
  tz <- plot_zone(tz, x)
  people <- unique(x[["id"]])
  title <- "GPS fixes"
  if (length(people) > 1 || !is.null(id)) {
    id <- check_ids(id %||% people[1], people, most = 1)
    x <- x[x[["id"]] == id, ]
    title <- paste0(title, " of ", id, " (1 of ", count_of(length(people), "participant"), ")")
  }
  trace <- mobility_trace(x, tz, ...)
  places <- significant_places(trace)
  x <- x[stats::complete.cases(x[c("time", "latitude", "longitude")]), ]
  false <- false_positions(trace)
  x <- x[!paste(as.double(x$time), x$latitude) %in% paste(as.double(false$time), false$latitude), ]
  origin <- map_origin(places, x)
  days <- map_days(days, as.double(x$time), tz)
  limit <- attr(places, "settings")$accuracy_limit
  marks <- do.call(rbind, lapply(seq_len(nrow(days)), function(i) {
    rows <- which(as.double(x$time) >= days$start[i] & as.double(x$time) < days$end[i])
    at <- metres_from(origin, x$latitude[rows], x$longitude[rows])
    data.frame(panel = rep(i, length(rows)), at, rough = rows %in% which(x[["accuracy"]] >= limit))
  }))
  panels <- day_panels(days, marks)
  layers <- list(
    new_layer("point", marks[!marks$rough, ], "blue", "Fix", size = 0.4),
    new_layer(
      "point", marks[marks$rough, ], "orange", paste("Accuracy of", limit, "m or worse"),
      size = 0.6, style = 4
    )
  )
  layers <- c(
    layers, false_position_layers(trace, days, origin, panels), place_layers(places, origin, panels)
  )
  new_map(panels, layers, origin, title, attr(days, "note"))
}

false_position_layers <- function(trace, days, origin, panels) {
  false <- false_positions(trace)
  marks <- do.call(rbind, lapply(seq_len(nrow(days)), function(i) {
    rows <- which(as.double(false$time) >= days$start[i] & as.double(false$time) < days$end[i])
    at <- metres_from(origin, as.double(false$latitude[rows]), as.double(false$longitude[rows]))
    inside <- function(axis) {
      limits <- panels[[i]][[axis]] + c(1, -1) * diff(panels[[i]][[axis]]) / 50
      pmin(pmax(at[[axis]], limits[1]), limits[2])
    }
    data.frame(panel = rep(i, length(rows)), x = inside("x"), y = inside("y"))
  }))
  list(new_layer("point", marks, "vermillion", "Set aside", size = 1, style = 3))
}

check_ids <- function(id, known, most = Inf) {
  if (!is.character(id) || !length(id) || length(id) > most || !all(id %in% known)) {
    fail(
      "`id` must be ", if (most == 1) "one of" else "among", " the ids in `x`",
      if (length(known)) paste0(" (", some_of(unique(known)), ")"), ", not ", shown(id), "."
    )
  }
  id
}

places_picture <- function(x) {
  check_drawable(x, c("place", "latitude", "longitude", "minutes", "home"))
  origin <- map_origin(x, x)
  size <- function(minutes) 0.7 + 5 * sqrt(minutes / max(x$minutes, 1))
  marks <- data.frame(panel = 1, metres_from(origin, x$latitude, x$longitude))
  circles <- cbind(marks, size = size(x$minutes))
  panel <- square_panel(marks$x, marks$y)
  numbers <- cbind(marks, label = x$place)[utils::head(order(-x$minutes), 10), ]
  near <- as.matrix(stats::dist(numbers[c("x", "y")])) < 0.035 * diff(panel$x)
  numbers <- numbers[!rowSums(near & lower.tri(near)), ]
  hours <- unique(signif(max(x$minutes) / 60 / c(100, 10), 1))
  layers <- list(
    new_layer("point", circles, faint("blue", 0.4)),
    new_layer("point", marks[x$home, ], "black", "Home", size = 1.1, style = 17),
    new_layer("text", numbers, "black")
  )
  keys <- lapply(hours, function(value) {
    new_layer("point", NULL, faint("blue", 0.4), paste(written_out(value), "h"), size(60 * value))
  })
  new_map(
    stats::setNames(list(panel), ""), c(layers, keys), origin,
    "Significant places",
    paste0(
      count_of(nrow(x), "place"), ", sized by the time spent there. The first are numbered, where ",
      "there is room."
    )
  )
}

# What the report shows of each day of one person. Times are minutes since the day's start on the
# local clock, and positions are whole metres from home.

viewer_draws <- 5

# The JSON of each day. `input` has the arguments of person_diary(), and `names` those of the daily
# `measures`.
viewer_days <- function(input, measures, names, maps, level) {
  form <- list(each = FALSE, coordinates = maps, level = level %||% 0.95, sample = viewer_draws)
  diary <- call_by_name("person_diary", c(input, list(form = form)))
  if (!nrow(diary)) {
    return(character())
  }
  sample <- attr(diary, "sample")
  day_start <- attr(diary, "settings")$day_start
  range <- range(as.double(c(diary$start, diary$end - 1e-3)))
  days <- calendar_days(NULL, range, input$tz, day_start)
  days <- take_rows(days, which(!length(names) | days$date %in% measures[["date"]]))
  clock <- local_clock(input$tz, range)
  by_day <- function(table) split(table, factor(table$day, seq_len(nrow(days))))
  rows <- new_frame(c(diary, list(row = seq_len(nrow(diary)))))
  parts <- by_day(cut_at_spans(rows, days))
  fixes <- by_day(viewer_fixes(sample$trace, days))
  bars <- by_day(viewer_bars(diary, days, clock, day_start))
  if (maps) {
    stays <- take_rows(rows, which(rows$type == "stay")[order(rows$place[rows$type == "stay"])])
    origin <- map_origin(take_rows(stays, which(!is.na(stays$place))), sample$trace)
    flights <- by_day(viewer_flights(sample$draws, days, origin))
  }
  vapply(seq_len(nrow(days)), function(i) {
    minute <- function(time) local_time(clock, time) / 60 - 1440 * as.double(days$date[i])
    own <- fixes[[i]]
    ticks <- function(rows) I(unique(floor(minute(own$time[rows]) - 60 * day_start)))
    to_json(list(
      date = format(days$date[i], "%a %Y-%m-%d"), number = as.double(days$date[i]),
      start = day_start, valid = measures[["valid"]][match(days$date[i], measures[["date"]])][1],
      values = viewer_values(measures, names, days$date[i], parts[[i]]),
      bars = unname(as.matrix(bars[[i]][c("from", "to", "key")])),
      fixes = unname(lapply(split(seq_along(own$kind), own$kind), ticks)),
      counts = tabulate(own$kind, nlevels(own$kind)),
      rows = diary_cells(take_rows(rows, parts[[i]]$row), minute),
      map = if (maps) viewer_map(own, flights[[i]], parts[[i]], origin)
    ))
  }, "")
}

# A row of estimate, lower and upper bound for each measure.
viewer_values <- function(measures, names, date, parts) {
  if (!length(names)) {
    return(cbind(round(sum((parts$end - parts$start)[parts$type == "trip"]) / 60), NA, NA))
  }
  row <- match(date, measures$date)
  columns <- unclass(measures)[outer(names, c("", "_lower", "_upper"), paste0)]
  matrix(signif(vapply(columns, function(values) as.double(values[row]), 0), 4), ncol = 3)
}

# The rectangles of the timeline. `key` counts from 0 through the states, outage and imputed time.
viewer_bars <- function(diary, days, clock, day_start) {
  spans <- timeline_spans(diary, unseen_time(diary, diary, NULL))
  bars <- lapply(spans, timeline_hours, days, clock)
  bind_frames(Map(function(own, key) {
    minute <- function(hour) round(60 * (hour - day_start), 1)
    data.frame(day = own$day, from = minute(own$x), to = minute(own$xend), key = key + 0 * own$x)
  }, bars, seq_along(bars) - 1))
}

# The kinds of fix, named as days.js knows them: those that were kept, and dropped_fixes()'s
# reasons.
fix_kinds <- function() {
  c(kept = "kept", set_aside_reasons)
}

# Every fix of the days, with its `kind`.
viewer_fixes <- function(trace, days) {
  carried <- carried_fixes(trace)
  fixes <- new_frame(carried[c("time", "latitude", "longitude")])
  kind <- rep("kept", nrow(fixes))
  kind[attr(carried, "set_aside")$row] <- dropped_fixes(trace, each = TRUE)$reason
  fixes$kind <- factor(kind, fix_kinds())
  fixes$day <- findInterval(fixes$time, days$start)
  take_rows(fixes, which(fixes$time < c(-Inf, days$end)[fixes$day + 1]))
}

# The diary in words. A time on another day says how many days away it is.
diary_cells <- function(rows, minute) {
  clock <- function(time) {
    minutes <- floor(minute(as.double(time)))
    away <- minutes %/% 1440
    paste0(
      sprintf("%02d:%02d", minutes %/% 60 %% 24, minutes %% 60),
      ifelse(away == 0, "", sprintf("%+d", away))
    )
  }
  wide <- (as.double(rows$start_upper) - as.double(rows$start_lower) >= 120) %in% TRUE
  bounds <- character(nrow(rows))
  bounds[wide] <- paste(clock(rows$start_lower[wide]), "to", clock(rows$start_upper[wide]))
  what <- timeline_state(rows)
  what <- ifelse(what %in% "Elsewhere" & !is.na(rows$place), paste("Place", rows$place), what)
  whole <- function(x) ifelse(is.na(x) | x < 0.5, "", sprintf("%.0f", x))
  percent <- function(share) ifelse(is.na(share), "", sprintf("%.0f", 100 * share))
  unname(cbind(
    replace(what, is.na(what), "Unknown"), clock(rows$start), bounds, clock(rows$end),
    whole(rows$distance), whole(rows$mins_walk), percent(rows$observed), whole(100 * rows$outage),
    percent(rows$support)
  ))
}

# The tables of one person's diaries, in which each row has its `day`. Times are minutes since the
# day's start on the local clock.

# The imputations whose routes a map shows.
mapped_draws <- 5

# A day has so many cells, each of which shows whether it had a fix.
tick_cells <- 288

# The typical `diary`, its rows cut into the `parts` of each of the `days` that are among `dates`,
# the `fixes`, and the events of a few `draws`. `input` has the arguments of person_diary().
read_days <- function(input, dates, maps) {
  form <- list(each = FALSE, coordinates = maps, level = 0.95, sample = max(maps * mapped_draws, 1))
  diary <- call_by_name("person_diary", c(input, list(form = form)))
  sample <- attr(diary, "sample")
  fixes <- judged_fixes(sample$trace)
  range <- range(as.double(c(diary$start, diary$end - 1e-3)), fixes$time)
  day_start <- attr(diary, "settings")$day_start
  days <- calendar_days(NULL, range, input$tz, day_start)
  days <- take_rows(days, which(as.double(days$date) %in% dates))
  day_of <- function(time) {
    day <- findInterval(time, days$start)
    replace(day, time >= c(-Inf, days$end)[day + 1], NA)
  }
  fixes$day <- day_of(fixes$time)
  parts <- new_frame(sample$parts[c("start", "end", "distance")])
  parts$day <- day_of(parts$start)
  parts$row <- findInterval((parts$start + parts$end) / 2, as.double(diary$start))
  inside <- parts$start < as.double(diary$end)[replace(parts$row, parts$row == 0, NA)]
  clock <- local_clock(input$tz, range)
  list(
    diary = diary, days = days, draws = sample$draws, last_fix = max(fixes$time),
    parts = take_rows(parts, which(inside & !is.na(parts$day))),
    fixes = take_rows(fixes, which(!is.na(fixes$day))),
    minute = function(time, day) {
      local_time(clock, as.double(time)) / 60 - 1440 * as.double(days$date[day]) - 60 * day_start
    }
  )
}

# Every fix with its `kind`: 0, or the number of its reason among `set_aside_reasons`.
judged_fixes <- function(trace) {
  carried <- carried_fixes(trace)
  if (is.null(carried)) {
    fail("The trace was edited, and no longer holds its fixes.")
  }
  fixes <- new_frame(carried[c("time", "latitude", "longitude")])
  verdicts <- attr(carried, "set_aside")
  fixes$kind <- replace(double(nrow(fixes)), verdicts$row, verdicts$verdict)
  unused <- which(names(set_aside_reasons) %in% c("coarse_unused", "stale", "false"))
  fixes$used <- !fixes$kind %in% unused
  fixes
}

diary_tables <- function(found) {
  tables <- list(rows = diary_rows(found), unseen = unseen_rows(found), fixes = fix_ticks(found))
  lapply(tables, with_dates, found$days)
}

with_dates <- function(table, days) {
  table$day <- as.double(days$date)[table$day]
  table
}

# Where the `parts` begin, and how long they last. Their rounded ends meet.
span_minutes <- function(parts, found) {
  from <- round(found$minute(parts$start, parts$day))
  minutes <- round(parts$end / 60) - round(parts$start / 60)
  to <- round(found$minute(parts$end - 1e-3, parts$day))
  list(day = parts$day, from = from, minutes = minutes, clock_change = to - from - minutes)
}

# `early` and `late` are the minutes by which the bounds of a row's start lie before and after it.
# `continues` is 1 if it began the day before, plus 2 if it goes on into the next.
diary_rows <- function(found) {
  parts <- found$parts
  whole <- take_rows(found$diary, parts$row)
  times <- lapply(whole[c("start", "end", "start_lower", "start_upper")], as.double)
  used <- sort(found$fixes$time[found$fixes$used])
  before <- function(time) findInterval(time, used, left.open = TRUE)
  unseen <- attr(found$diary, "unseen")
  outages <- take_rows(unseen, which(unseen$outage))
  new_frame(c(span_minutes(parts, found), list(
    state = match(timeline_state(whole), names(timeline_colours)) - 1, place = whole$place,
    metres = round(parts$distance, -1), fixes = before(parts$end) - before(parts$start),
    outage = round(100 * seconds_within(outages, parts$start, parts$end) / span_seconds(parts)),
    support = round(100 * whole$support),
    early = round((times$start - times$start_lower) / 60),
    late = round((times$start_upper - times$start) / 60),
    continues = (times$start < parts$start) + 2 * (times$end > parts$end)
  )))
}

# The spans that were imputed, and those that are an `outage`.
unseen_rows <- function(found) {
  spans <- unseen_time(found$diary, found$diary, NULL)
  bind_frames(Map(function(own, outage) {
    rows <- span_minutes(cut_at_spans(own, found$days), found)
    minutes <- rows$minutes + rows$clock_change
    data.frame(day = rows$day, from = rows$from, minutes, outage = rep(outage, length(minutes)))
  }, spans, names(spans) == "outage"))
}

# For each day and kind of fix: their `count`, and a 0 or 1 for each of the day's `cells`.
fix_ticks <- function(found) {
  fixes <- found$fixes
  cell <- floor(found$minute(fixes$time, fixes$day) * tick_cells / 1440)
  cell <- pmin(pmax(cell, 0), tick_cells - 1)
  groups <- unname(split(seq_along(cell), list(fixes$kind, fixes$day), drop = TRUE))
  first <- vapply(groups, `[`, 0L, 1)
  cells <- function(rows) rawToChar(as.raw(48 + (tabulate(cell[rows] + 1, tick_cells) > 0)))
  data.frame(
    day = fixes$day[first], kind = fixes$kind[first], count = lengths(groups),
    cells = vapply(groups, cells, "")
  )
}

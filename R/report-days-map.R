# The tables of one person's maps. A position is a cell of its day's map, counted from the top left
# corner, so the page holds the shape of a day and its size, and not where it lies.

map_cells <- 400

# `found` is from read_days().
map_tables <- function(found) {
  stays <- take_rows(found$diary, found$parts$row)
  stays$day <- found$parts$day
  stays <- take_rows(stays, which(stays$type == "stay"))
  places <- take_rows(stays, order(stays$place, na.last = NA))
  origin <- map_origin(places, found$fixes)
  placed <- function(rows) new_frame(c(rows, metres_from(origin, rows$latitude, rows$longitude)))
  stays <- placed(stays)
  fixes <- placed(found$fixes)
  flights <- mapped_flights(found$draws, found$days, origin)
  used <- take_rows(fixes, which(fixes$kind == 0))
  frames <- map_frames(
    c(used$day, stays$day, flights$day, flights$day), c(used$x, stays$x, flights$x, flights$xend),
    c(used$y, stays$y, flights$y, flights$yend)
  )
  routes <- function(shown) route_paths(take_rows(flights, which(shown)), frames)
  tables <- list(
    frame = data.frame(day = frames$day, metres = signif(frames$side, 3)),
    observed = routes(!flights$imputed & flights$draw == 1), imputed = routes(flights$imputed),
    fixes = fix_points(take_rows(fixes, which(fixes$day %in% frames$day)), frames),
    stays = stay_points(stays, frames)
  )
  lapply(tables, with_dates, found$days)
}

# The flights of the draws, cut at the edges of the days.
mapped_flights <- function(draws, days, origin) {
  events <- stack_frames(lapply(draws, new_frame), seq_along(draws))
  flights <- take_rows(events, which(event_types[events$code] == "flight"))
  from <- metres_from(origin, flights$latitude, flights$longitude)
  to <- metres_from(origin, flights$end_latitude, flights$end_longitude)
  times <- lapply(list(start = flights$start, end = flights$end), as.double)
  parts <- cut_at_spans(c(times, list(row = seq_len(nrow(flights)))), days)
  row <- parts$row
  at <- function(time, axis) {
    share <- (time - times$start[row]) / pmax(times$end[row] - times$start[row], 1e-9)
    from[[axis]][row] + share * (to[[axis]][row] - from[[axis]][row])
  }
  data.frame(
    day = parts$day, draw = flights$id[row], imputed = as.logical(flights$imputed[row]),
    x = at(parts$start, "x"), y = at(parts$start, "y"),
    xend = at(parts$end, "x"), yend = at(parts$end, "y")
  )
}

# The square that holds the points of each `day`: its `west` and `north` edges and its `side`.
map_frames <- function(day, x, y) {
  panels <- Map(square_panel, split(x, day), split(y, day))
  edge <- function(axis, end) unname(vapply(panels, function(panel) panel[[axis]][end], 0))
  list(
    day = sort(unique(day)), west = edge("x", 1), north = edge("y", 2),
    side = edge("x", 2) - edge("x", 1)
  )
}

# A fix that was set aside far away is drawn at the edge. If it lay at a known spot, such as a cell
# tower, its true offset would give the home away.
cells_of <- function(day, x, y, frames) {
  frame <- take_rows(frames, match(day, frames$day))
  cell <- function(metres) pmin(pmax(round(map_cells * metres / frame$side), 4), map_cells - 4)
  list(x = cell(x - frame$west), y = cell(frame$north - y))
}

cell_text <- function(...) {
  cells <- cells_of(...)
  sprintf("%.0f,%.0f", cells$x, cells$y)
}

# A row for each group that the columns `by` make, with its `text` joined in the column `name`.
joined_text <- function(table, by, text, name, separator) {
  group <- do.call(paste, unname(table[by]))
  group <- factor(group, unique(group))
  joined <- take_rows(table[by], which(!duplicated(group)))
  joined[[name]] <- vapply(split(text, group), paste, "", collapse = separator, USE.NAMES = FALSE)
  joined
}

# An SVG `path` for each day and draw.
route_paths <- function(flights, frames) {
  flights$from <- cell_text(flights$day, flights$x, flights$y, frames)
  flights$to <- cell_text(flights$day, flights$xend, flights$yend, frames)
  flights <- take_rows(flights, which(flights$from != flights$to))
  end <- function(name) paste(flights$day, flights$draw, flights[[name]])
  joins <- end("from") == c("", end("to"))[seq_len(nrow(flights))]
  steps <- sprintf("%s %s", ifelse(joins, "", paste0("M", flights$from)), flights$to)
  joined_text(flights, c("day", "draw"), steps, "path", "")
}

fix_points <- function(fixes, frames) {
  fixes$cell <- cell_text(fixes$day, fixes$x, fixes$y, frames)
  fixes <- take_rows(fixes, which(!duplicated(paste(fixes$day, fixes$kind, fixes$cell))))
  fixes <- take_rows(fixes, order(fixes$day, fixes$kind))
  joined_text(fixes, c("day", "kind"), fixes$cell, "points", " ")
}

# Home comes first, so that its label finds room.
stay_points <- function(stays, frames) {
  label <- ifelse(is.na(stays$place), "", sprintf("Place %d", stays$place))
  points <- data.frame(
    day = stays$day, cells_of(stays$day, stays$x, stays$y, frames),
    label = replace(as.character(label), stays$home %in% TRUE, "Home")
  )
  unique(take_rows(points, order(points$day, points$label != "Home", stays$place)))
}

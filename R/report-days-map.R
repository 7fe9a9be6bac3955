# The map of one day in the report, in whole metres from home.

# A map is so many cells wide, and needs only one mark in each.
map_cells <- 400

# The flights of the draws, cut at the edges of the days.
viewer_flights <- function(draws, days, origin) {
  events <- stack_frames(lapply(draws, new_frame), seq_along(draws))
  flights <- take_rows(events, which(event_types[events$code] == "flight"))
  from <- metres_from(origin, flights$latitude, flights$longitude)
  to <- metres_from(origin, flights$end_latitude, flights$end_longitude)
  times <- lapply(flights[c("start", "end")], as.double)
  parts <- cut_at_spans(c(times, list(row = seq_len(nrow(flights)))), days)
  row <- parts$row
  at <- function(time, axis) {
    share <- (time - times$start[row]) / pmax(times$end[row] - times$start[row], 1e-9)
    from[[axis]][row] + share * (to[[axis]][row] - from[[axis]][row])
  }
  data.frame(
    day = parts$day, draw = flights$id[row], x = at(parts$start, "x"), y = at(parts$start, "y"),
    xend = at(parts$end, "x"), yend = at(parts$end, "y")
  )
}

viewer_map <- function(fixes, flights, parts, origin) {
  at <- metres_from(origin, fixes$latitude, fixes$longitude)
  used <- fixes$kind == "kept"
  stays <- take_rows(parts, which(parts$type == "stay"))
  sites <- metres_from(origin, stays$latitude, stays$longitude)
  panel <- square_panel(
    c(at$x[used], flights$x, flights$xend, sites$x), c(at$y[used], flights$y, flights$yend, sites$y)
  )
  side <- diff(panel$x)
  cell <- function(x, y) round(complex(real = x, imaginary = y) * map_cells / side)
  # A fix that was set aside far away is drawn at the edge. If it lay at a known spot, such as a
  # cell tower, its true offset would give the home away.
  inside <- function(axis) pmin(pmax(at[[axis]], panel[[axis]][1]), panel[[axis]][2])
  dots <- function(rows) {
    points <- cbind(inside("x"), inside("y"))[rows, , drop = FALSE]
    round(points[!duplicated(cell(points[, 1], points[, 2])), , drop = FALSE])
  }
  path <- function(own) {
    x <- c(rbind(own$x, own$xend))
    y <- c(rbind(own$y, own$yend))
    # A line breaks at unknown time, where the next flight starts somewhere else.
    breaks <- c(TRUE, abs(diff(cell(x, y))) > 2) & seq_along(x) %% 2 == 1
    kept <- breaks | c(TRUE, diff(cell(x, y)) != 0)
    paste0(ifelse(breaks, "M", " ")[kept], sprintf("%.0f,%.0f", x, y)[kept], collapse = "")
  }
  label <- ifelse(stays$home %in% TRUE, "Home", ifelse(is.na(stays$place), "", stays$place))
  first <- !duplicated(paste(label, cell(sites$x, sites$y)))
  list(
    box = round(c(panel$x[1], panel$y[1], side)), origin = origin$name,
    fixes = unname(lapply(split(seq_along(used), fixes$kind), dots)),
    draws = I(unname(vapply(split(flights, flights$draw), path, ""))),
    stays = round(cbind(sites$x, sites$y)[first, , drop = FALSE]), labels = I(label[first])
  )
}

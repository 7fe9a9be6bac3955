# The map behind plot.flights().

draw_flights <- function(mat, xrang = NULL, yrang = NULL, diminch = 6, add2plot = FALSE,
                         addlegend = TRUE, outfile = NULL, title = NULL, tz = "") {
  mat <- check_mobmat(mat)
  clock <- clock_over(check_old_tz(tz), mat)
  check_flag(addlegend)
  if (check_flag(add2plot) && (!is.null(outfile) || grDevices::dev.cur() == 1)) {
    fail("`add2plot = TRUE` needs an open plot to add to, and no `outfile`.")
  }
  if (!add2plot) {
    xrang <- check_limits(xrang %||% plotlimits(mat)$xrang, "xrang")
    yrang <- check_limits(yrang %||% plotlimits(mat)$yrang, "yrang")
    if (!is.null(outfile)) {
      inches <- check_number(diminch, min = 2, max = 200)
      close_pdf <- open_device(grDevices::pdf, check_string(outfile), inches, inches)
      on.exit(close_pdf())
      graphics::par(mar = c(1, 1, 3, 1))
    }
    new_flights_map(xrang, yrang, title, addlegend)
  }
  draw_mobmat_events(mat, clock)
  if (addlegend && !add2plot) {
    draw_flights_key()
  }
  invisible()
}

check_limits <- function(limits, name) {
  if (!is.numeric(limits) || length(limits) != 2 || !all(is.finite(limits))) {
    fail("`", name, "` must be two numbers, not ", shown(limits), ".")
  }
  limits
}

# The key takes a band below the data, inside the plot, so that no graphical parameter changes.
new_flights_map <- function(xrang, yrang, title, with_key) {
  graphics::plot.new()
  inches <- graphics::par("pin")
  band <- if (with_key) min(key_lines * graphics::par("csi"), inches[2] / 2) else 0
  per_inch <- max(abs(diff(xrang)) / inches[1], abs(diff(yrang)) / (inches[2] - band), 1e-3)
  ylim <- mean(yrang) + per_inch * (c(-0.5, 0.5) * inches[2] - band / 2)
  graphics::plot.window(mean(xrang) + per_inch * c(-0.5, 0.5) * inches[1], ylim, asp = 1)
  graphics::title(main = title)
}

key_lines <- 3.5

# Dark blue at midnight, through green and orange at noon, to purple.
hour_palette <- function() {
  turn <- (0:23 + 0.5) / 24
  grDevices::hcl(h = 265 - 360 * turn, c = 70, l = 50 - 22 * cos(2 * pi * turn))
}

pause_dot_size <- function(seconds) {
  0.5 + 2.5 * sqrt(pmin(seconds / (8 * 3600), 1))
}

draw_mobmat_events <- function(mat, clock) {
  rows <- as.data.frame(mat)
  rows$seconds <- end_times(mat) - rows$t0
  hour <- local_time(clock, rows$t0 + rows$seconds / 2) %/% 3600 %% 24
  rows$colour <- hour_palette()[hour + 1]
  # Long pauses go first, so that they do not hide short ones.
  rows <- rows[order(-rows$seconds), ]
  flights <- rows[rows$Code == 1, ]
  pauses <- rows[rows$Code == 2, ]
  points <- rows[rows$Code == 3, ]
  graphics::segments(flights$x0, flights$y0, flights$x1, flights$y1, flights$colour, lwd = 1.5)
  graphics::points(points$x0, points$y0, pch = 4, cex = 0.5, col = points$colour)
  graphics::points(
    pauses$x0, pauses$y0,
    pch = 21, cex = pause_dot_size(pauses$seconds), bg = pauses$colour, col = "white", lwd = 0.5
  )
}

# Side by side: the hours' colours, the pauses' sizes, and a scale bar.
draw_flights_key <- function() {
  x <- function(share) graphics::grconvertX(share, "npc")
  line <- graphics::yinch(graphics::par("csi"))
  y <- function(lines) graphics::par("usr")[3] + lines * line
  size <- min(0.75, graphics::par("pin")[1] / 6 / graphics::par("cex"))
  label <- function(at, lines, text) graphics::text(at, y(lines), text, cex = size)
  graphics::rect(x(0), y(0), x(1), y(key_lines - 0.3), col = "white", border = NA)

  edges <- x(seq(0.03, 0.37, length.out = 25))
  graphics::rect(edges[-25], y(1.1), edges[-1], y(1.8), col = hour_palette(), border = NA)
  label(edges[0:4 * 6 + 1], 0.4, 0:4 * 6)

  dots <- x(c(0.48, 0.57, 0.66))
  graphics::points(
    dots, rep(y(1.45), 3),
    pch = 21, cex = pause_dot_size(c(300, 3600, 8 * 3600)), bg = "grey45", col = "white"
  )
  label(dots, 0.4, c("5 min", "1 h", "8 h+"))

  room <- x(0.97) - x(0.77)
  round_lengths <- c(1, 2, 5) * 10^floor(log10(room))
  metres <- max(round_lengths[round_lengths <= room], round_lengths[1])
  ends <- x(0.87) + c(-0.5, 0.5) * metres
  graphics::lines(rep(ends, each = 2), y(c(1.7, 1.3, 1.3, 1.7)), lwd = 1.5)
  label(x(0.87), 0.4, if (metres < 1000) paste(metres, "m") else paste(metres / 1000, "km"))

  label(x(c(0.2, 0.57, 0.87)), 2.6, c("Local hour", "Pause", "Scale"))
}

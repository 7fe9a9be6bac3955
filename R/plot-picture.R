# A picture says what to draw, once. draw_picture() renders it with base graphics, and
# ggplot_picture() with ggplot2.

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart. The
# last three differ from them in lightness.
plot_colours <- c(
  blue = "#0072B2", vermillion = "#D55E00", green = "#009E73", orange = "#E69F00",
  sky = "#56B4E9", purple = "#CC79A7", yellow = "#F0E442", black = "#000000",
  grey = "#8C8C8C", pale = "#E6E6E6", mint = "#7FDCC0"
)

faint <- function(colour, opacity) {
  grDevices::adjustcolor(plot_colours[[colour]], opacity)
}

# `panels` is a named list: the name is the title, and each holds the limits `x` and `y`, which are
# numbers, dates or times. A panel may also hold `x_ticks` and `y_ticks`, as numbers named by their
# labels. `shape` is "free", "square" (maps) or "row" (side by side, on one y axis).
new_picture <- function(panels, layers, title, subtitle = NULL, x_label = NULL, y_label = NULL,
                        shape = "free") {
  list(
    panels = panels, layers = Filter(function(layer) NROW(layer$data) || layer$key_only, layers),
    title = title, subtitle = subtitle, x_label = x_label, y_label = y_label, shape = shape
  )
}

# `mark` is "segment" or "rect" (`data` has `x`, `y`, `xend` and `yend`), "point" (`x`, `y` and
# perhaps `size`) or "text" (`x`, `y`, `label`). `data$panel` is the panel's number. A layer with a
# `key` is in the legend, and one whose `data` is NULL is only there. `style` is a `pch` or an
# `lty`.
new_layer <- function(mark, data, colour, key = NULL, size = 1,
                      style = if (mark == "point") 16 else 1) {
  key_only <- is.null(data)
  if (!key_only) {
    place <- intersect(c("x", "y", "xend", "yend"), names(data))
    data <- take_rows(data, which(stats::complete.cases(data[place])))
    data$size <- data[["size"]] %||% rep(size, nrow(data))
  }
  colour <- if (colour %in% names(plot_colours)) plot_colours[[colour]] else colour
  list(
    mark = mark, data = data, colour = colour, key = key, size = size, style = style,
    key_only = key_only
  )
}

# A row for each entry of the legend.
picture_keys <- function(picture) {
  rows <- lapply(Filter(function(layer) !is.null(layer$key), picture$layers), function(layer) {
    data.frame(
      key = layer$key, colour = layer$colour,
      pch = switch(layer$mark, point = layer$style, rect = 15, NA_real_),
      size = switch(layer$mark, point = layer$size, rect = 2, 1),
      lty = if (layer$mark == "segment") layer$style else 0
    )
  })
  do.call(rbind, rows)
}

panel_columns <- function(picture) {
  count <- length(picture$panels)
  switch(picture$shape,
    row = count,
    square = if (count == 3) 3 else ceiling(sqrt(count)),
    free = ceiling(count / if (count > 8) 5 else 3)
  )
}

# Round values within `limits`, named by their labels.
axis_ticks <- function(limits, n = 4) {
  at <- pretty(limits, n)
  if (inherits(limits, "Date") && diff(as.double(limits)) <= n + 1) {
    at <- .Date(seq(ceiling(as.double(limits[1])), floor(as.double(limits[2]))))
    attr(at, "labels") <- format(at, "%b %d")
  }
  labels <- attr(at, "labels") %||% written_out(at)
  stats::setNames(as.double(at), labels)[at >= limits[1] & at <= limits[2]]
}

written_out <- function(x) {
  format(x, big.mark = ",", decimal.mark = ".", scientific = FALSE, trim = TRUE)
}

percent_of <- function(share) {
  text <- ifelse(share > 0 & share < 0.005, "under 1%", sprintf("%.0f%%", 100 * share))
  replace(text, is.na(share), "none")
}

# "DistTravelled (m)". A column of the user's own keeps its name.
measure_label <- function(names) {
  units <- mobility_dictionary(names)$unit
  ifelse(is.na(units), names, paste0(names, " (", units, ")"))
}

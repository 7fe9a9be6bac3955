#' Rings round each person's home
#'
#' Zones for life-space: the time that a person spends in their neighbourhood, in their town and
#' beyond. Give the result as `zones` to [mobility_measures()], [mobility_draws()] or
#' [mobility_study()]. The rings are centred on the home of each day, so they follow a move, and
#' you need no coordinates.
#'
#' Each ring reaches from the radius before it to its own, as the crow flies, and gives a column
#' `TimeIn_<name>` in minutes, pausing or moving. `TimeIn_beyond` is the time outside the last.
#' `Hometime` is in no ring, so the rings add up to `TimeOutOfHome`, and with `Hometime` to
#' `mins_known`. They are `NA` for a person without a home.
#'
#' @param ... Named positive numbers: the outer radius of each ring, in metres.
#' @return The radii in ascending order, with the class `home_rings`.
#' @family steps for one person
#' @concept life space
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' mobility_measures(
#'   fixes, "America/New_York", measures = c("TimeOutOfHome", "Destinations"),
#'   zones = home_rings(neighbourhood = 800, town = 8000), seed = 1
#' )
#' @export
home_rings <- function(...) {
  radii <- list(...)
  name <- enc2utf8(names(radii) %||% character(length(radii)))
  if (!length(radii) || !all(nzchar(name), validUTF8(name))) {
    fail("Give each ring a name and its radius, as in home_rings(neighbourhood = 800).")
  }
  if ("beyond" %in% name) {
    fail("\"beyond\" names the time outside the last ring. Give this ring another name.")
  }
  radii <- unlist(Map(check_number, radii, name = name, positive = TRUE, max = 1e7))
  if (anyDuplicated(name) || anyDuplicated(radii)) {
    fail("Each ring needs a name and a radius of its own.")
  }
  structure(sort(stats::setNames(radii, name)), class = "home_rings")
}

#' @rdname print-results
#' @export
print.home_rings <- function(x, ...) {
  cat("Rings round home: ", toString(paste(names(x), "to", written_out(c(x)), "m")), "\n", sep = "")
  invisible(x)
}

is_rings <- function(zones) {
  inherits(zones, "home_rings")
}

# As native_zones(). The rings are checked again, since they may have been edited.
native_rings <- function(rings) {
  rings <- do.call(home_rings, as.list(unclass(rings)))
  list(columns = paste0("TimeIn_", c(names(rings), "beyond")), radii = as.double(rings))
}

# A design is a row of `design` (its label), `on`, `off`, `block_hours` and `outage_hours`.

new_designs <- function(design, on = NA_real_, off = NA_real_, block_hours = NA_real_,
                        outage_hours = NA_real_) {
  unique(data.frame(design, on, off, block_hours, outage_hours))
}

cycle_designs <- function(on, off) {
  on <- check_numbers(on, positive = TRUE, name = "on")
  off <- check_numbers(off, min = 0, name = "off")
  if (length(on) != length(off) && min(length(on), length(off)) > 1) {
    fail("`on` and `off` must have the same length, or one of them length one.")
  }
  new_designs(paste(short_duration(on), "on,", short_duration(off), "off"), on, off)
}

# The designs of thin_gps(), by name.
phone_designs <- function(design) {
  if (!is.null(design) && (!is.character(design) || !length(design))) {
    fail("`design` must be a character vector of the designs of thin_gps().")
  }
  one <- function(name) {
    rule <- sampling_design(name)
    if (setequal(names(rule), c("on", "off"))) new_designs(name, rule$on, rule$off) else
      new_designs(name)
  }
  do.call(rbind, lapply(unique(design), one))
}

block_designs <- function(block_hours) {
  if (!is.null(block_hours)) {
    hours <- check_numbers(block_hours, positive = TRUE, max = 12, name = "block_hours")
    new_designs(paste(hours, "h a day hidden"), block_hours = hours)
  }
}

check_numbers <- function(x, ..., name) {
  if (!is.numeric(x) || !length(x)) {
    fail("`", name, "` must be a numeric vector, not ", shown(x), ".")
  }
  vapply(unname(x), check_number, 0, ..., name = name)
}

short_duration <- function(seconds) {
  ifelse(seconds %% 60 == 0, paste(seconds / 60, "min"), paste(seconds, "s"))
}

# The fixes that a design keeps, when it is delayed by the share `shift` of its period.
kept_fixes <- function(fixes, design, shift) {
  if (is.na(design$block_hours) && is.na(design$on)) {
    rule <- sampling_design(design$design)
    period <- sum(unlist(rule[c("on", "off", "every")]))
    return(thin_gps(fixes, offset = shift * period, design = design$design))
  }
  if (is.na(design$block_hours)) {
    return(thin_gps(fixes, design$on, design$off, offset = shift * (design$on + design$off)))
  }
  # Steps of the golden ratio spread the blocks evenly, and keep them over 14 hours apart.
  days <- as.double(fixes$time) / 86400
  each <- seq(floor(min(days)) - 1, floor(max(days)))
  starts <- each + (each * (sqrt(5) - 1) / 2 + shift) %% 1
  fixes[days - starts[findInterval(days, starts)] >= design$block_hours / 24, , drop = FALSE]
}

# Whether each of `times` is one of the sorted `known`, or lies in a gap that would be filled.
within_reach <- function(times, known, max_gap) {
  fillable <- c(FALSE, diff(known) <= max_gap, FALSE)
  times %in% known | fillable[findInterval(times, known) + 1]
}

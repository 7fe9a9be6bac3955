# Prints the measures of the data at $GPS in the zone $ZONE, or else of a simulated fortnight.

library(mobimpute)

path <- Sys.getenv("GPS")
zone <- Sys.getenv("ZONE")
if (!nzchar(path)) {
  zone <- "America/New_York"
  fixes <- thin_gps(simulate_gps(days = 14, seed = 1, tz = zone), on = 120, off = 600)
} else if (nzchar(zone)) {
  fixes <- path
} else {
  stop("Give the time zone too, as in: make demo GPS=path ZONE=America/New_York", call. = FALSE)
}
daily <- mobility_measures(fixes, tz = zone, seed = 1)
estimates <- sub("_lower$", "", grep("_lower$", names(daily), value = TRUE))
shown <- c(estimates, "DistTravelled_lower", "DistTravelled_upper", "hours_with_fix")
# A result prints only the columns that fit, so these come in four tables.
for (columns in split(shown, rep(1:4, c(6, 5, 4, 3)))) {
  print(daily[c("date", columns)], n = Inf)
}

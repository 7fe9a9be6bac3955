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
print(mobility_measures(fixes, tz = zone, seed = 1))

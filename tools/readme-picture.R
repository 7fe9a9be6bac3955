# Draws the picture in README.md.

library(mobimpute)

fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
png("man/figures/README-trace.png", width = 9, height = 3.9, units = "in", res = 110)
plot(impute_gaps(fixes, "America/New_York", seed = 1), days = 1:3)
invisible(dev.off())

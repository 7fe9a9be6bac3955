# Times the functions for endpoints against the making of their draws, in CPU seconds on one thread.
#
#   Rscript bench/endpoints.R [--people=100] [--days=90] [--draws=100]
source("bench/experiment.R")

design <- list(people = option("people", 100), days = option("days", 90))
events <- data.frame(id = as.character(seq_len(design$people)), date = as.Date("2024-04-22"))
fixes <- do.call(rbind, lapply(seq_len(design$people), function(person) {
  data.frame(id = person, thin_gps(simulate_gps(design$days, person, interval = 20), 60, 600))
}))

cpu <- function(code) sum(system.time(suppressMessages(code))[c("user.self", "sys.self")])
seconds <- c(
  mobility_study = cpu(study <- mobility_study(
    fixes, "America/New_York",
    draws = option("draws", 100), keep_draws = TRUE, breaks = events, seed = 1, threads = 1
  )),
  mobility_change = cpu(change <- mobility_change(study, events)),
  mobility_recovery = cpu(mobility_recovery(change, "DistTravelled")),
  mobility_alarms = cpu(mobility_alarms(study)),
  mobility_power = cpu(mobility_power(study, "Hometime", 60, days = 1:14, lag = 14)),
  mobility_reliability = cpu(mobility_reliability(study, days = 7, lag = 14))
)
show_table(data.frame(step = names(seconds), seconds, share = seconds / seconds[1]), "CPU time")

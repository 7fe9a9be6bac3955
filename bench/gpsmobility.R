# The size of GPSmobility 1.5's defects on the Beiwe month, for vignette("gpsmobility").
#
#   Rscript bench/gpsmobility.R [--save=yes]
source("bench/experiment.R")

old <- function(name) utils::read.csv(reference_data("gpsmobility-1.5", name))
folder <- beiwe_month()
new <- function(...) {
  MobilityFeatures("month", folder, tz = "America/New_York", wtype = "LI", write = FALSE, ...)
}
theirs <- old("features-LI.csv")
ours <- new()
alike <- new(minpausedur = 0)
inner <- 2:27
flights <- function(mat) sum(mat[, "Code"] == 1)
old_mobmat <- as.matrix(old("mobmat.csv.gz"))
changed <- theirs$Date == "2015-11-01"
# What the days' distances add up to, beyond the length of the trace that they were cut from.
surplus <- function(days, mobmat) {
  round(sum(days) - DistanceTravelled(SimulateMobilityGaps(mobmat, NULL, "LI")))
}
home <- function(places) complex(real = places$x, imaginary = places$y)[places$home == 1]

sizes <- rbind(
  last_day_m = c(theirs$DistTravelled[28], ours$features$DistTravelled[28]),
  flight_length_m = c(mean(theirs$AvgFlightLen[inner]), mean(ours$features$AvgFlightLen[inner])),
  flights_cut = c(flights(old("mobmatmiss.csv.gz")), flights(ours$mobmatmiss)),
  surplus_m = c(
    surplus(theirs$DistTravelled, old_mobmat), surplus(ours$features$DistTravelled, ours$mobmat)
  ),
  clock_change_mins = c(theirs$Hometime[changed], alike$features$Hometime[changed]),
  first_day_mins = c(theirs$MinsMissing[1], ours$features$MinsMissing[1]),
  places = c(nrow(old("siglocs.csv")), nrow(alike$siglocsims[[1]])),
  places_visited = c(mean(theirs$SigLocsVisited), mean(alike$features$SigLocsVisited)),
  home_apart_m = c(NA, Mod(home(old("siglocs.csv")) - home(ours$siglocsims[[1]]))),
  hometime_50_mins = c(mean(theirs$Hometime), mean(new(CENTERRAD = 50)$features$Hometime))
)
sizes <- data.frame(figure = rownames(sizes), old = sizes[, 1], new = sizes[, 2])
show_table(sizes, "GPSmobility 1.5 and mobimpute, with LI:")
save_result(sizes, "gpsmobility-defects")

agreement <- data.frame(measure = names(theirs)[-1], sapply(
  list(default = ours, minpausedur_0 = alike), function(result) {
    apart <- abs(result$featavg - as.matrix(theirs[-1]))[inner, ]
    100 * colSums(apart) / colSums(theirs[inner, -1])
  }
))
show_table(agreement, "Summed absolute differences, in percent:")
save_result(agreement, "gpsmobility-agreement")

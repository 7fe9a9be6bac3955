# Switches each mechanism of the imputation off in turn, without refitting, and scores what is left.
#
#   Rscript bench/ablation.R [--draws=40] [--off=errands,sightings] [--save=yes]
#
# The tasks are dense outings under Beiwe's cycle, whole days on two kinds of phone, days with hours
# of only cell towers, and outages.
# Each is scored on the people who are held out.
source("bench/outings.R")
source("bench/phones.R")

switches <- list(
  "nothing" = c(),
  "own steps" = c(enough_donors = 1e9),
  "weights for time and place" = c(far_weight = 1e6),
  "tilts of resamples" = c(break_factor = 1, still_factor = 1, tilt_spread = 0),
  "steering, waits and stops" = c(steering_chance = 0, waiting_time = 1e9, stop_chance = 1e-9),
  "own routes" = c(route_distance = 1e12),
  "detours of direct moves" = c(direct_detour = 1e-6),
  "straightness" = c(straight_gain = 0),
  "moving at lone fixes" = c(passing_odds = 0),
  "errands" = c(errand_share = 0),
  "shared ranks" = c(shared_chance = 0),
  "habits" = c(travel_spread = 0, habit_spread = 0),
  "donor days" = c(straight_weight = 1e9),
  "weights for the calendar" = c(other_kind_factor = 1, same_weekday_factor = 1, date_scale = 1e9),
  "weights for activity" = c(activity_width = 1e9),
  "sightings" = c(disagreement = 1),
  "moved days" = c(moved_weight = 0),
  "outings from the prior" = c(outing_weight = 0)
)
draws <- option("draws", 40)

held_out <- function(paths) paths[is_held_out(basename(paths))]
lives <- lapply(held_out(lives()), dense_life)
truths <- lapply(lives, function(life) inner_days(life_measures(life, "matched", draws = 5)))
phones <- lapply(c("on1-off10", "each20"), function(design) lapply(lives, as_phone, design))
# From 10:00 to 18:00 of every second day, the phone gives only a tower on a grid of 0.02 degrees.
on_towers <- lapply(phones[[2]], function(fixes) {
  hours <- as.double(fixes$time) %% 172800 / 3600
  towers <- hours > 10 & hours < 18
  fixes[towers, c("latitude", "longitude")] <- round(fixes[towers, 2:3] / 0.02) * 0.02
  fixes$accuracy[towers] <- 1500
  fixes
})
students <- held_out(list.files(reference_data("studentlife"), full.names = TRUE))
students <- lapply(students, with_full_days)

mean_of <- function(scores) colMeans(scores[c("error", "coverage", "score")])

on_phone <- function(thinned) {
  cases <- do.call(rbind, lapply(seq_along(lives), function(person) {
    found <- life_measures(thinned[[person]], "matched", draws = draws)
    cbind(person, mobimpute:::compared_cases(truths[[person]], found, "matched", 1), valid = TRUE)
  }))
  mean_of(summarise_cases(cases, "measure", score_lives))
}

tasks <- list(
  "outings" = function() {
    cases <- outing_cases("geolife", "matched", 60, held_out = TRUE, draws = draws)
    mean_of(summarise_cases(cases, "measure"))
  },
  "days, 1 min on" = function() on_phone(phones[[1]]),
  "days, a fix in 20 min" = function() on_phone(phones[[2]]),
  "hours on towers" = function() on_phone(on_towers),
  "outages" = function() {
    cases <- people_cases(
      students,
      outage_hours = 8, method = "matched", measures = daily_measures, draws = draws
    )
    mean_of(summarise_cases(summarise_cases(cases, c("person", "measure")), "measure", function(x) {
      as.list(colMeans(x[c("error", "coverage", "score")], na.rm = TRUE))
    }))
  }
)

# The mechanisms of outages change nothing in the other tasks, and are scored on theirs alone.
of_outages <- stats::setNames(cumsum(names(switches) == "donor days") > 0, names(switches))
scores <- do.call(rbind, lapply(union("nothing", option("off", names(switches))), function(off) {
  own <- if (off == "nothing") tasks else tasks[if (of_outages[[off]]) 4:5 else 1:3]
  rows <- with_constants(switches[[off]], t(vapply(own, function(task) task(), double(3))))
  data.frame(off, task = names(own), rows, row.names = NULL)
}))
show_table(scores, "Means over the measures, in percent:")
save_result(scores, "ablation")

#' @details
#' Start with [mobility_measures()] for one person or [mobility_study()] for many, and with
#' `vignette("mobimpute")`. [mobimpute-glossary] defines the terms. `vignette("method")` describes
#' the method, and `vignette("accuracy")` how far to trust it.
#'
#' @section Measure one person:
#' * [mobility_measures()]: daily measures with intervals, in one call.
#' * [measures]: the definition of each measure.
#' * [mobility_draws()]: the measures of each draw.
#' * [mobility_trace()]: fixes into flights, pauses and gaps.
#' * [impute_gaps()]: completed traces, and the methods.
#' * [significant_places()]: places and homes.
#' * [home_rings()]: zones of life-space round each person's home.
#' * [osm_zones()]: zones from an offline map.
#' * [exposures]: the mean of a raster or a function along the path.
#' * [mobility_positions()]: each draw's positions at regular instants.
#'
#' @section Read and check the data:
#' * [read_gps()]: fixes from files or a data frame.
#' * [read_surveys()]: Beiwe's survey answers.
#' * [dropped_fixes()]: the fixes that were dropped or set aside.
#' * [gps_coverage()]: how the phone samples, and what is missing.
#' * [mobility_notes()]: a result's messages and warnings.
#'
#' @section Look at a day or a study:
#' * [mobility_diary()]: stays, trips and travel modes.
#' * [plot.mobility_diary()]: a diary's timeline.
#' * [plot-measures]: measures over time.
#' * [plot-maps]: maps of fixes, traces and places.
#' * [mobility_report()]: one HTML page, with a Methods paragraph.
#'
#' @section Run a study:
#' * [mobility_study()]: every participant, in parallel and resumably.
#' * [study_status()]: each participant's status, and the study's draws.
#' * [study_attention()]: who needs a phone call.
#' * [read_study()]: a saved study.
#' * [study-steps]: the steps for one person, on a study.
#' * [mobility_command()]: the command line.
#'
#' @section Summarise and model:
#' * [mobility_summary()]: means or medians for each person.
#' * [mobility_exclusions()]: the numbers for a flow chart.
#' * [mobility_reliability()]: the ICC, and the days that a measure needs.
#' * [join_mobility()]: mobility beside survey answers.
#' * [pool_draws()]: a model for each draw, pooled by Rubin's rules.
#'
#' @section Endpoints for clinical studies:
#' * [mobility_change()]: the change from each person's baseline, round an event.
#' * [mobility_recovery()]: the time to recovery.
#' * [mobility_alarms()]: unusual days, and alarms for a sustained change.
#' * [mobility_power()]: the size of a trial, from pilot data.
#' * [plot-endpoints]: pictures of those.
#'
#' @section Keep and share results:
#' * [results]: results in base R and dplyr.
#' * [mobility_settings()]: the arguments that reproduce a result.
#' * [mobility_dictionary()]: the unit and definition of each column.
#' * [mobility_deidentify()]: a table without direct identifiers.
#' * [mobility_export()]: Forest's or RAPIDS' table.
#' * [tidy-results]: long form, with Monte Carlo errors.
#' * [as-sf]: simple features for a GIS.
#' * [print-results]: printing in one screen.
#'
#' @section Validate and simulate:
#' * [validate_imputation()]: error and coverage on your own data.
#' * [plot.imputation_validation()]: a picture of those.
#' * [needed_duty_cycle()]: the cheapest duty cycle that is accurate enough.
#' * [thin_gps()]: a trace as another phone would record it.
#' * [simulate_gps()]: one simulated person.
#' * [simulate_study()]: a simulated Beiwe study.
#'
#' @section The GPSmobility interface:
#' [MobilityFeatures()] and the other functions of GPSmobility 1.5 are for existing scripts, and
#' keep that package's rules. [gpsmobility] lists them by task.
#'
#' @concept digital phenotyping
#' @concept multiple imputation
"_PACKAGE"

#' Glossary
#'
#' The terms that the help, the messages and the results use.
#'
#' \describe{
#'   \item{fix}{One recorded position, with its time and, if stated, its accuracy in metres. A
#'     *false position* is an outlier, such as the position of a cell tower. A person's fixes,
#'     and the events made of them, are their *trace*, or trajectory.}
#'   \item{version}{One of five estimates of the observed path, which trust the fixes more and less.
#'     The draws take turns among them, and so carry measurement error.}
#'   \item{flight}{A straight piece of movement, by any travel mode, between two turns or pauses.}
#'   \item{pause}{Time without movement, however short. Flights, pauses, gaps and *points* (lone
#'     positions between gaps) are the *events* of [mobility_trace()].}
#'   \item{stay}{A pause of 5 minutes or more: a stay point. Moving about within the place does not
#'     end it.}
#'   \item{trip}{All the flights and shorter pauses between two stays: see [mobility_diary()].}
#'   \item{place}{A cluster of stays of 10 minutes or more, which reaches `place_radius` from its
#'     centre: see [significant_places()]. Such a stay is a *visit*. Home is one of the places.}
#'   \item{gap}{A silence between two fixes that is longer than `min_gap`. It is *scheduled* if the
#'     phone's sampling explains it, a *silent stay* if the phone was silent because the person
#'     stayed put, and otherwise an outage: see [gps_coverage()].}
#'   \item{outage}{A gap of over 30 minutes and over 2.5 off-periods that is not a silent stay, as
#'     when the battery is flat.}
#'   \item{draw}{One imputation: a trace with its gaps filled at random, numbered in `.imp`. What
#'     fills a gap comes from *donors*, the person's own observed steps, routes and days, or from a
#'     *population prior*: see [impute_gaps()].}
#'   \item{window}{The time that one row of measures describes: a local day, unless `by` says
#'     otherwise. [mobility_measures()] says when it is *valid*.}
#' }
#'
#' @seealso [mobimpute-package] for the functions by task, and [measures].
#' @concept terminology
#' @concept trajectory
#' @concept stay point
#' @name mobimpute-glossary
NULL

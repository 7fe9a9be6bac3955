# What scripts can rely on besides the arguments, as lists of names. released.txt has what the
# releases gave, in lines of `what: name name ...`.

released_names <- function() {
  lines <- readLines(test_path("released.txt"))
  stats::setNames(strsplit(sub("^[^:]*: ", "", lines), " "), sub(":.*", "", lines))
}

person_results <- function() {
  fixes <- cycled_person()
  trace <- mobility_trace(fixes)
  places <- significant_places(trace, eastern)
  daily <- quiet_measures(trace, eastern)
  coverage <- gps_coverage(trace, eastern)
  checked <- validate_imputation(simulate_gps(1, seed = 1), eastern, draws = 2, seed = 1)
  windows <- function(by) quiet_measures(trace, eastern, by = by, measures = "RoG")
  list(
    simulate_gps = fixes, read_gps = read_gps(fixes), dropped_fixes = dropped_fixes(daily),
    mobility_trace = trace, impute_gaps = impute_gaps(trace, eastern, draws = 1),
    significant_places = places, homes = attr(places, "homes"), mobility_measures = daily,
    mobility_draws = mobility_draws(trace, eastern, draws = 1), by_hour = windows("hour"),
    by_half = windows("half"), by_week = windows("week"), by_month = windows("month"),
    tidy = tidy(daily), mobility_dictionary = mobility_dictionary(daily),
    gps_coverage = coverage, duty_cycle = duty_cycle(coverage), validate_imputation = checked,
    cases = attr(checked, "cases"), needed_duty_cycle = needed_duty_cycle(checked),
    osm_kinds = osm_kinds(), as_mobility_matrix = as.data.frame(as_mobility_matrix(trace)[1:2, ]),
    as_mobility_trace = as_mobility_trace(as_mobility_matrix(trace)),
    xy_to_degrees = xy_to_degrees(0, 0, as_mobility_matrix(trace)),
    mobility_diary = mobility_diary(trace, eastern, draws = 2),
    diary_each = mobility_diary(trace, eastern, draws = 2, each = TRUE, coordinates = TRUE),
    dropped_each = dropped_fixes(trace, each = TRUE), mobility_notes = mobility_notes(daily),
    thin_gps = thin_gps(fixes, 60, 600), about = attr(daily, "settings")$about
  )
}

study_results <- function(output) {
  study <- run_study(keep_draws = TRUE, output = output)
  surveys <- read_surveys(small_study())
  answers <- surveys[surveys$question_id == "mood", c("id", "time")]
  summarise <- function(by) mobility_summary(study, by, "RoG")
  gps <- list.files(file.path(small_study(), "001", "gps"), full.names = TRUE)
  old <- withr::local_tempdir()
  file.copy(gps, old)
  features <- MobilityFeatures("a", old, tz = eastern, write = FALSE, plots = FALSE)
  table <- function(name) utils::read.csv(file.path(output, name))
  list(
    simulate_study = simulate_study(withr::local_tempfile(), 1, 1, seed = 1),
    mobility_study = study, read_study = read_study(output), study_status = study_status(study),
    study_draws = study_draws(study), study_dropped = dropped_fixes(study),
    study_coverage = gps_coverage(study), study_tidy = tidy(study),
    mobility_summary = summarise("person"), summary_week = summarise("week"),
    summary_month = summarise("month"), summary_weekend = summarise("weekend"),
    mobility_reliability = mobility_reliability(study),
    mobility_exclusions = mobility_exclusions(study), read_surveys = surveys,
    survey_windows = survey_windows(answers), join_mobility = join_mobility(answers, study),
    join_days = join_mobility(answers, study, "days_before", days = 2),
    pool_draws = pool_draws(study_draws(study), function(data) stats::lm(RoG ~ 1, data)),
    MobilityFeatures = features, featavg = as.data.frame(features$featavg),
    measures.csv = table("measures.csv"), status.csv = table("status.csv"),
    dictionary.csv = table("dictionary.csv"), study.rds = readRDS(file.path(output, "study.rds")),
    participants = readRDS(file.path(output, "study.rds"))$participants,
    record = readRDS(record_file(output, "001")), notes.csv = table("notes.csv"),
    study_attention = study_attention(study), study_notes = mobility_notes(study),
    mobility_deidentify = mobility_deidentify(study),
    study_diary = mobility_diary(study, id = "001")
  )
}

# `ordered` lists may only grow at their end. The others may grow anywhere.
offered_names <- function() {
  output <- withr::local_tempfile()
  results <- quietly(c(person_results(), study_results(output)))
  methods <- getNamespaceInfo("mobimpute", "S3methods")
  help <- utils::capture.output(mobility_command("--help"))
  all <- quiet_measures(cycled_person(), measures = "all")
  list(
    ordered = c(lapply(results, names), list(measures = estimate_names(all))),
    unordered = c(
      list(
        flags = regmatches(help, regexpr("(?<=^  )--[a-z-]+", help, perl = TRUE)),
        store = list.files(output), methods = imputation_methods,
        mobility_settings = names(mobility_settings(results$mobility_study))
      ),
      stats::setNames(split(methods[, 1], methods[, 2]), paste("S3", levels(factor(methods[, 2]))))
    )
  )
}

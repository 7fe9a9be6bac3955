template:
  bootstrap: 5

reference:
  - title: Overview
    contents: [mobimpute-package, mobimpute-glossary]
  - title: Measure one person
    contents: [mobility_measures, measures, mobility_draws, mobility_trace, impute_gaps,
               significant_places, home_rings, osm_zones, exposures, mobility_positions]
  - title: Read and check the data
    contents: [read_gps, read_surveys, dropped_fixes, gps_coverage, mobility_notes]
  - title: Look at a day or a study
    contents: [mobility_diary, plot.mobility_diary, plot-measures, plot-maps, mobility_report]
  - title: Run a study
    contents: [mobility_study, study_status, study_attention, read_study, study-steps,
               mobility_command]
  - title: Summarise and model
    contents: [mobility_summary, mobility_exclusions, mobility_reliability, join_mobility,
               pool_draws]
  - title: Endpoints for clinical studies
    contents: [mobility_change, mobility_recovery, mobility_alarms, mobility_power, plot-endpoints]
  - title: Keep and share results
    contents: [results, mobility_settings, mobility_dictionary, mobility_deidentify, tidy-results,
               mobility_export, as-sf, print-results]
  - title: Validate and simulate
    contents: [validate_imputation, plot.imputation_validation, needed_duty_cycle, thin_gps,
               simulate_gps, simulate_study]
  - title: The GPSmobility interface
    contents: [gpsmobility, MobilityFeatures, GPS2MobMat, ExtractFlights, LatLong2XY,
               InitializeParams, SimulateMobilityGaps, GetMobilityFeaturesMat, Hometime,
               DailyRoutineIndex, LocationAt, plot.flights, WriteSurveyAnswers2File, ProgressBar,
               as_mobility_trace]
  - title: internal
    contents: [reexports]

articles:
  - title: Manual
    navbar: ~
    contents: [mobimpute, method, accuracy, studies, recipes, exposure, gpsmobility, paper]

template:
  bootstrap: 5

reference:
  - title: One person
    contents: [mobility_measures, measures, mobility_draws, mobility_trace, impute_gaps,
               significant_places, osm_zones]
  - title: Diaries
    contents: [mobility_diary, plot.mobility_diary]
  - title: From results to a paper
    contents: [mobility_summary, mobility_exclusions, mobility_reliability, mobility_dictionary,
               mobility_settings, tidy-results, results]
  - title: Reading
    contents: [read_gps, dropped_fixes, read_surveys]
  - title: Studies and models
    contents: [mobility_study, study_status, study_attention, mobility_notes, read_study,
               mobility_command, mobility_deidentify, join_mobility, pool_draws]
  - title: Pictures and reports
    contents: [plot-measures, plot-maps, gps_coverage, mobility_report, as-sf, print-results]
  - title: Validation and simulation
    contents: [validate_imputation, needed_duty_cycle, plot.imputation_validation, thin_gps,
               simulate_gps, simulate_study]
  - title: The GPSmobility interface
    contents: [gpsmobility, MobilityFeatures, GPS2MobMat, ExtractFlights, LatLong2XY,
               InitializeParams, SimulateMobilityGaps, GetMobilityFeaturesMat, Hometime,
               DailyRoutineIndex, LocationAt, plot.flights, WriteSurveyAnswers2File, ProgressBar,
               as_mobility_trace]
  - title: internal
    contents: [mobimpute-package, reexports]

articles:
  - title: Manual
    navbar: ~
    contents: [mobimpute, method, accuracy, studies, gpsmobility, paper]

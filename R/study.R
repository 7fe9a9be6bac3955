#' Mobility measures for a whole study
#'
#' Runs [mobility_measures()] for every participant and returns one data frame. A participant who
#' fails stops nobody else: there is one warning, and [study_status()] gives the reasons.
#'
#' Each participant's seed is made from `seed` and their id. Their results do not depend on who else
#' is in the study, on the order, or on the workers.
#'
#' @section Settings for each participant:
#' `tz`, `by`, `home`, `zones`, `sampling`, `periods` and `breaks` may be data frames with a column
#' `id`, and `tz` and `sampling` strings named by id. Each participant then gets their own rows.
#' Someone without a time zone fails, someone without windows is skipped, and a home or sampling
#' that is not given is estimated. `breaks` has the columns `id` and `date`, with a row for each
#' change, such as surgery, that no donor day may cross.
#'
#' All but `by` may also be the path of a CSV file. Tables are read as GPS files are: `ID` or
#' `participant_id` will do for `id` and `lat` for `latitude`, and so will semicolons and decimal
#' commas. An empty cell means "not given". A column that is not used, and an id that is not in the
#' study, are named in a message.
#'
#' For people who move house, `home` takes several rows an id: `id`, `latitude`, `longitude` and the
#' date `from` which each home holds, as in [significant_places()]. Without it, moves are found from
#' the data, and [study_status()] shows how many `homes` each person had and how sure they are.
#'
#' @section Who is in the study:
#' Everyone with GPS data, and everyone who is enrolled without any: who has a folder beside the
#' others', a row in `periods`, or their own time zone in `tz`. Those have the status `"no data"`,
#' and [study_attention()] lists them with the others who need a phone call.
#'
#' An id in the records comes before the name of a folder or file, as in [read_gps()]. But someone
#' whom `id`, a table of settings or `output` knows by their folder or file keeps that name.
#'
#' With `periods`, a participant's fixes outside their period are not used, but for the nearest on
#' either side, which closes the gap. Every day of the period that has ended has a row; one without
#' data has no estimates, `n_fixes` 0, and is not valid. A period without a `last` day runs to the
#' study's newest fix, for which a stray date does not count (see [study_status()]). Of your own
#' windows, only those wholly inside the period are kept.
#'
#' @section Stopping and resuming:
#' With `output`, each participant's result is saved as it finishes. A run that is killed loses only
#' the participants in progress. The next run reuses a saved result unless the package's version,
#' that participant's settings, or the name, size or modification time of one of their files has
#' changed. Participants who failed are tried again. [read_study()] describes the folder.
#'
#' Later data change earlier rows, unless you give `past_only = TRUE`: see [mobility_draws()].
#'
#' The folder remembers its settings. A run keeps those that it does not name, and says which it
#' changes. To go back to a default, name it as `NULL`, as in `home = NULL`. Several runs, as of a
#' Slurm array, may share a folder, also on a file system that refuses locks. If a file cannot be
#' written, the run stops with an error, and the folder still opens.
#'
#' A run of some participants returns only those, and leaves the others in the saved tables. It may
#' give them another time zone, home or sampling. It is refused if a shared setting such as `draws`
#' differs, and if the others are from another version they are measured again, so the saved tables
#' never mix. To take someone out, remove their files and run everyone from the same `path`, or
#' use a new `output`.
#'
#' @section Workstations and clusters:
#' Participants are spread by the plan of the future package: call
#' `future::plan("multisession")` first to use a workstation. `vignette("studies")` shows Slurm.
#' Workers are sent paths, so they must see `path` and `output` and have this version of the
#' package. Of a data frame, each is sent only its participants' rows. A file that holds many people
#' is read once for each of them: if it is large and fits in memory, give `read_gps(path)` instead.
#' For a progress bar, wrap the call in `progressr::with_progress()`.
#'
#' @param path Strings: a study's folders, zip files or files, whose people are told apart as in
#'   [read_gps()]. Or a data frame of fixes with a column `id`.
#' @param tz The time zones: one string; strings named by id; a data frame of `id` and `tz`; or, for
#'   people who travel or move, a data frame of `id`, `from` (POSIXct or Date) and `tz`.
#'   It may be left out if `output` remembers it.
#' @param ... Named arguments of [mobility_measures()], such as `by`, `day_start`, `draws`,
#'   `measures` and `valid`. Its help lists the common ones.
#' @param id Strings: the participants to run, to try settings on a few or to redo one. `NULL` runs
#'   all.
#' @param seed Whole number: give one for anything that you publish. `NULL` takes the seed saved in
#'   `output`, or else one from R's generator.
#' @param keep_draws Flag: whether to keep each draw's measures too. [study_draws()] and the
#'   intervals of [mobility_summary()] need them. They take 12 kB a day with 100 draws.
#' @param output String: a folder for the results, outside `path`. Give one for a study that is slow
#'   or still growing. `NULL` saves nothing.
#' @param threads Whole number of threads for each worker. `NULL` takes the cores that the plan
#'   gives the worker: all without a plan, one under `multisession`, the job's own under Slurm.
#'   Lower it on a shared machine.
#' @param batch Whole number of participants in each future. Raise it where a job is slow to start.
#' @param periods A data frame of `id`, `first` and `last`: the first and last day of each
#'   participant's study period, as Dates or text. Either may be empty. `NULL` takes all the data.
#' @return A data frame of class `mobility_study`: `id` (text), then the columns of
#'   [mobility_measures()], sorted by `id`. [study_status()], [study_draws()] and [dropped_fixes()]
#'   give the rest. [mobility_settings()] says how it was made.
#' @seealso [mobility_summary()], [mobility_exclusions()] and [mobility_report()] for a paper,
#'   [join_mobility()] to add survey answers, [mobility_command()] for the command line.
#' @family studies
#' @concept Slurm
#' @concept digital phenotyping
#' @concept parallel
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 3, days = 2, seed = 1)
#' study <- mobility_study(folder, tz = "America/New_York", draws = 20, seed = 1)
#' study[c("id", "date", "Hometime", "DistTravelled")]
#' study_status(study)
#' @export
mobility_study <- function(path, tz, ..., id = NULL, seed = NULL, keep_draws = FALSE,
                           output = NULL, threads = NULL, batch = 1, periods = NULL) {
  given <- c(
    check_study_options(list(...)), if (!missing(tz) && !is.null(tz)) list(tz = tz),
    if (!missing(keep_draws)) list(keep_draws = check_flag(keep_draws)),
    if (!missing(periods)) list(periods = periods)
  )
  batch <- check_number(batch, min = 1, whole = TRUE)
  threads <- if (!is.null(threads)) check_threads(threads)
  saved <- if (!is.null(output)) check_store(output, path)
  if (is.null(given[["tz"]] %||% saved$settings[["tz"]])) {
    check_tz(NULL)
  }
  inputs <- study_inputs(path, c(given, saved$settings), named_people(id, given, saved))
  given$columns <- attr(inputs, "columns") %||% given[["columns"]]
  given <- read_setting_tables(given, names(inputs))
  settings <- run_settings(given, seed, saved)
  if (is.null(output)) {
    work <- plan_run(inputs, path, id, given, settings, NULL)
  } else {
    # Workers may have another working directory.
    make_folder(file.path(make_folder(output), "participants"))
    output <- normalizePath(output, "/")
    work <- with_store_lock(output, tell = TRUE, {
      latest <- stored_run(output)
      if (!identical(latest$settings, saved$settings)) {
        settings <- run_settings(given, seed, latest)
      }
      work <- plan_run(inputs, path, id, given, settings, latest)
      open_store(output, work$whole, latest)
      work
    })
  }
  records <- do_tasks(work$tasks, output, threads, batch)
  if (!is.null(output)) {
    with_store_lock(output, close_store(output, work$whole, records))
  }
  study <- new_study(records[work$asked], new_run(work$tasks[work$asked], settings, path), output)
  report_study(study)
  study
}

# The `tasks` of a run, which of them were `asked` for, and the `whole` study that it leaves.
plan_run <- function(inputs, path, id, given, settings, saved) {
  enrolled <- enrolled_without_gps(inputs, path, given, settings, saved)
  found <- c(names(inputs), enrolled)
  ids <- study_ids(found, id, settings)
  report_strangers(given, c(found, saved$participants$id))
  plan <- plan_store(saved, ids, found, settings, path, everyone = is.null(id))
  report_changes(saved, settings, ids)
  tasks <- c(
    study_tasks(ids, inputs, settings, enrolled),
    study_tasks(plan$again, inputs, plan$settings, enrolled)
  )
  list(
    tasks = tasks, asked = seq_along(ids),
    whole = new_run(tasks, plan$settings, plan$path, plan$kept)
  )
}

#' Run a study from the command line
#'
#' The package ships a script for pipelines and cron, which runs [mobility_study()] and leaves
#' the files of [read_study()] in the folder given by `--out`. Run again, it computes only what has
#' changed, and keeps the settings that you do not name. The value `default` resets one.
#'
#' Find it with `system.file("bin", "mobimpute", package = "mobimpute")`, and start it
#' directly or with `Rscript`:
#'
#' ```
#' mobimpute download.zip --tz America/New_York --out results
#' mobimpute download.zip --out results --id p07 --home homes.csv
#' mobimpute download.zip --out results --report results/today.html
#' mobimpute download.zip --out results --report for-the-clinic.html --no-maps
#' mobimpute download.zip --out results --export forest --exposures no2=no2.tif
#' ```
#'
#' The tables are CSV files with the columns that [mobility_study()] describes. `--export` adds the
#' files of [mobility_export()], by the hour if the study is and otherwise by the day. They are made
#' anew on each run that asks for them.
#'
#' @param args Strings: the arguments of the command line. `"--help"` lists them.
#' @return Invisibly, the exit status: 0 if all went well, 1 if the study could not be run, and 2 if
#'   any participant failed.
#' @family studies
#' @concept parallel
#' @concept command line
#' @examples
#' mobility_command("--help")
#' @export
mobility_command <- function(args = commandArgs(trailingOnly = TRUE)) {
  if (!is.character(args) || anyNA(args)) {
    fail("`args` must be strings, not ", shown(args), ".")
  }
  if (any(args %in% c("--help", "-h"))) {
    cat(command_help(), sep = "\n")
    return(invisible(0L))
  }
  if ("--version" %in% args) {
    cat("mobimpute ", package_release(), "\n", sep = "")
    return(invisible(0L))
  }
  before <- options(OutDec = ".")
  on.exit(options(before))
  say <- function(condition) message("mobimpute: ", conditionMessage(condition))
  status <- tryCatch(
    withCallingHandlers(run_command(parse_command(args)), warning = function(warning) {
      say(warning)
      tryInvokeRestart("muffleWarning")
    }),
    error = function(error) {
      say(error)
      1L
    }
  )
  invisible(status)
}

run_command <- function(given) {
  reporting <- formals(mobility_report)[c("min_days", "silent_days")]
  reporting <- utils::modifyList(reporting, Filter(length, given[names(reporting)]))
  check_number(reporting$min_days, min = 1, whole = TRUE, name = "--min-days")
  check_number(reporting$silent_days, positive = TRUE, name = "--silent-days")
  # The report may go into the folder that this run makes.
  page <- given[["report"]]
  if (!is.null(page) && folder_prefix(dirname(page)) != folder_prefix(given$out)) {
    check_page(page)
  }
  if (!is.null(given[["export"]])) {
    export_tool(given$export, "--export")
  }
  workers <- check_number(given[["workers"]] %||% 1, min = 1, whole = TRUE, name = "--workers")
  if (workers > 1) {
    before <- future::plan(future::multisession, workers = workers)
    on.exit(future::plan(before))
  }
  names(given)[names(given) == "out"] <- "output"
  own <- c("workers", "report", "no_maps", "export", names(reporting))
  arguments <- given[!names(given) %in% own]
  status <- study_status(do.call("mobility_study", arguments))
  cat(status_line(status), ". Results are in ", given$output, "\n", sep = "")
  study <- open_study(given$output)
  calls <- study_attention(study, reporting$silent_days)
  if (nrow(calls)) {
    writeLines(paste("Needs attention:", some_of(sprintf("%s (%s)", calls$id, calls$problem), 20)))
  }
  if (!is.null(page)) {
    maps <- !isTRUE(given[["no_maps"]])
    call_by_name("mobility_report", c(list(x = study, file = page, maps = maps), reporting))
  }
  if (!is.null(given[["export"]])) {
    export_store(study, given)
  }
  if (any(status$status == "failed")) 2L else 0L
}

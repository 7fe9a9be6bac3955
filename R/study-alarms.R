# The rows of study_attention() for recent alarms.

# A problem for each of `ids` who had an alarm in the `days` days up to `now`: their latest.
alarm_problems <- function(alarms, ids, now, days) {
  check_columns(alarms, c("id", "date", "alarm", "since", "changed"), "alarms")
  date <- window_dates(alarms)
  age <- now / 86400 - as.double(date)
  recent <- which(alarms$alarm & age >= 0 & age < days + 1)
  recent <- recent[order(date[recent], decreasing = TRUE)]
  lapply(recent[match(ids, alarms$id[recent])], function(row) {
    if (!is.na(row)) {
      new_problem(
        "alarm", "Alarm on ", format(date[row]), ", for a change since ", format(alarms$since[row]),
        if (!is.na(alarms$changed[row])) paste0(": ", alarms$changed[row]), "."
      )
    }
  })
}

# One person's scores and CUSUM, or a study's timeline of alarms.

alarms_picture <- function(x, id = NULL) {
  x <- rows_of_people(check_drawable(x, c("date", "p_value", "alarm", "score", "cusum")), id)
  people <- unique(x[["id"]])
  days <- data.frame(
    x = window_dates(x), poor = is.na(x$alarm), unusual = x$p_value <= 0.1, alarm = x$alarm,
    less = x$cusum < 0
  )
  across <- list(x = range(days$x) + c(-1, 1))
  if (length(people) > 1) {
    marks <- data.frame(days, panel = 1, y = -match(x$id, people))
    panels <- stats::setNames(list(c(across, row_axis(people, 40))), "")
    idle <- marks[marks$poor, ]
    under <- list(new_layer("point", idle, faint("grey", 0.4), "Not judged", 0.6, style = 4))
    unusual <- marks
  } else {
    marks <- data.frame(days, panel = rep(1:2, each = nrow(x)), y = c(x$score, x$cusum))
    limit <- attr(x, "limit", exact = TRUE) %||% NA
    reach <- c(max(abs(x$score), 2, na.rm = TRUE), max(abs(x$cusum), limit, 1, na.rm = TRUE))
    panels <- lapply(reach, function(reach) c(across, list(y = c(-reach, reach))))
    names(panels) <- c("The day's score: below 0 is less mobile than before", "CUSUM of the scores")
    limits <- rbind(guide_lines(panels, y = limit)[2, ], guide_lines(panels, y = -limit)[2, ])
    under <- list(
      new_layer("segment", guide_lines(panels, y = 0), "pale"),
      new_layer("segment", limits, "black", "Limit", style = 2),
      new_layer("segment", joining_lines(marks), "grey")
    )
    unusual <- marks[marks$panel == 1, ]
  }
  alarms <- function(less) marks[which(marks$alarm & marks$less == less), ]
  layers <- list(
    new_layer("point", marks[!marks$poor, ], "grey", "Judged day", 0.5),
    new_layer("point", unusual[which(unusual$unusual), ], "black", "p of 0.1 or less", style = 1),
    new_layer("point", alarms(TRUE), "vermillion", "Alarm: less mobile", 1.4, style = 15),
    new_layer("point", alarms(FALSE), "blue", "Alarm: more mobile", 1.4, style = 17)
  )
  title <- paste(c("Unusual days and alarms", if (length(people) == 1) people), collapse = ": ")
  new_picture(panels, c(under, layers), title, x_label = time_label(days$x))
}

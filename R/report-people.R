# The pages of a study that are about everyone: whom to call, the overview and the notes.

calls_page <- function(facts) {
  calls <- facts$calls
  newest <- newest_fix(facts$people)
  age <- floor((as.double(Sys.time()) - newest) / 86400)
  c(
    html_text(paste(
      if (nrow(calls)) {
        paste0(count_of(length(unique(calls$id)), "participant"), ", the most urgent first.")
      } else {
        "Nobody needs a call."
      },
      if (is.na(newest)) {
        "No last fix is known, so silent phones cannot be found."
      } else {
        paste("As of the newest fix in the study, at", utc_text(newest, "%Y-%m-%d %H:%M UTC."))
      }
    )),
    if (isTRUE(age >= facts$silent_days)) {
      html_text(class = "notice", paste(
        "That is", count_of(age, "day"), "ago. If the study is still running, check the download",
        "before you call anyone."
      ))
    },
    unlist(lapply(unique(calls$problem), function(problem) {
      own <- take_rows(calls, which(calls$problem == problem))
      html_section(paste0(problem_heading(problem), " (", nrow(own), ")"), c(
        html_tag("p", paste(html_text("What to say or do:", "b"), html_escape(own$action[1]))),
        html_table(list(
          Participant = I(id_links(own$id)), "What we see" = I(call_details(facts, own))
        ))
      ))
    }))
  )
}

problem_heading <- function(problem) {
  headings <- c(
    "no data" = "No data yet", failed = "Data could not be measured", silent = "Phone is silent",
    "less data" = "Less data than before"
  )
  ifelse(problem %in% names(headings), headings[problem], capital(problem))
}

call_details <- function(facts, calls) {
  dated_text(facts, plain_text(calls$detail, facts$unread), calls$id)
}

# The HTML of each `text`, in which a date is a link to that day of the person `id`, if they have
# it. A time in UTC leads to its day on their clock.
dated_text <- function(facts, text, id) {
  linked <- function(html, person) {
    rows <- facts$own_rows[[person]]
    days <- day_range(facts$rows$from[rows], facts$rows$length[rows])
    found <- gregexpr("[0-9]{4}-[0-9]{2}-[0-9]{2}( [0-9:]{5,8} UTC)?", html)
    regmatches(html, found) <- lapply(regmatches(html, found), function(dates) {
      day <- as.double(as.Date(dates, "%Y-%m-%d"))
      time <- as.double(as.POSIXct(dates, "UTC", format = "%Y-%m-%d %H:%M"))
      timed <- which(!is.na(time))
      if (length(timed)) {
        day[timed] <- floor(on_own_clock(time[timed], facts$x, facts$people$id[person]))
      }
      address <- page_address(rep(facts$people$id[person], length(dates)), format(.Date(day)))
      has <- (day >= days[1] & day <= days[2]) %in% TRUE
      ifelse(has, html_tag("a", dates, href = address), dates)
    })
    html
  }
  html <- html_escape(text)
  dated <- which(grepl("[0-9]{4}-[0-9]{2}", html) & id %in% facts$people$id)
  person <- match(id[dated], facts$people$id)
  replace(html, dated, as.character(Map(linked, html[dated], person)))
}

overview_page <- function(facts) {
  people <- facts$people
  call <- match(people$id, facts$calls$id)
  problem <- participant_problems(facts)
  flag <- ifelse(is.na(call), as.character(problem), facts$calls$problem[call])
  about <- paste0(
    ifelse(people$windows > 0, paste(people$valid, "of", people$windows, "valid"), ""),
    ifelse(is.na(flag), "", paste("", html_text(flag, "b")))
  )
  rows <- html_tag("div", class = "row", paste0(
    html_tag("span", id_links(people$id)),
    html_tag("div", "", class = "strip", "data-person" = seq_len(nrow(people)) - 1),
    html_tag("span", about, class = "about")
  ))
  key <- take_rows(facts$words, which(facts$words$key))
  shadings <- html_text(
    c("Data quality", key$label), "a",
    href = c("#people", sub("#person", "#people", page_address(key$name), fixed = TRUE))
  )
  c(
    html_text(paste(
      "Those with problems come first. Choose an id for that person's page, or a", facts$noun,
      "to open it. The arrow keys move along a row."
    )),
    html_block("nav", shadings, class = "minor", id = "shadings", "aria-label" = "Colour by"),
    html_tag("div", "", id = "overview-legend"),
    html_block("div", id = "overview", c(
      "<div class=\"row axis\"><span></span><div class=\"strip\"></div></div>",
      rows[order(call, problem)]
    )),
    html_tag("p", "", id = "pointed", "aria-live" = "polite")
  )
}

# Each participant's gravest problem, as a factor that sorts the gravest first.
participant_problems <- function(facts) {
  people <- facts$people
  noun <- facts$noun
  home <- people[["home_status"]] %||% rep(NA, nrow(people))
  tests <- list(
    !people$status %in% c("done", "reused"), people$valid == 0, people$valid < people$windows / 2,
    home %in% c("none", "unsure", "not visited"),
    people$id %in% facts$notes$id[facts$notes$severity == "warning"]
  )
  texts <- c(
    "not measured", paste("no valid", noun), paste0("most ", noun, "s not valid"), "home in doubt",
    "has a warning"
  )
  factor(texts[apply(do.call(cbind, tests), 1, match, x = TRUE)], texts)
}

# People with the same note share a row. What needs no action is on each person's own page.
notes_page <- function(facts) {
  notes <- take_rows(facts$notes, which(facts$notes$severity != "info"))
  notes$note[notes$kind == "unsupported"] <- c(marked_sentence(facts), "")[1]
  notes <- take_rows(notes, which(nzchar(notes$note)))
  if (!nrow(notes)) {
    return(html_text("No note needs a look."))
  }
  ids <- lapply(split(notes$id, factor(notes$note, unique(notes$note))), intersect, facts$people$id)
  first <- take_rows(notes, which(!duplicated(notes$note)))
  ids[first$kind == "unsupported"] <- list(unique(sparse_marks(facts)$id))
  who <- vapply(ids, html_ids, "", USE.NAMES = FALSE)
  grave <- html_text("Data were lost, or numbers may be wrong.", "span", class = "mark")
  said <- dated_text(facts, first$note, ifelse(lengths(ids) == 1, first$id, NA))
  c(
    html_text("What someone should look at, the gravest first. Each person's page has all theirs."),
    html_table(list(
      Participant = I(who), Note = I(paste0(said, ifelse(first$severity == "warning", grave, "")))
    ))
  )
}

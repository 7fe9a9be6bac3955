page_of <- function(x, ..., envir = parent.frame()) {
  file <- withr::local_tempfile(fileext = ".html", .local_envir = envir)
  suppressMessages(mobility_report(x, file, ...))
}

report_lines <- function(x, ...) {
  readLines(page_of(x, ...), encoding = "UTF-8")
}

# The HTML of the pages, without the style and the scripts.
report_html <- function(lines) {
  paste(lines[grep("<header>", lines):grep("</main>", lines)], collapse = "\n")
}

# What a reader sees of one page, or of all.
report_text <- function(lines, page = NULL) {
  html <- report_html(lines)
  if (!is.null(page)) {
    html <- sub("</section>.*", "", sub(sprintf(".*<section id=\"page-%s\"[^>]*>", page), "", html))
  }
  gsub("(<[^>]*>|\\s|\u00a0)+", " ", html)
}

# The page's data, with every table unpacked.
report_json <- function(lines) {
  json <- grep("id=\"report-data\"", lines, value = TRUE)
  data <- jsonlite::fromJSON(gsub("^<script[^>]*>|</script>$", "", json), simplifyDataFrame = FALSE)
  unpack <- function(text) {
    json <- rawToChar(memDecompress(base64enc::base64decode(text), "gzip"))
    lapply(jsonlite::fromJSON(json), function(table) new_frame(lapply(table, unlist)))
  }
  data$windows <- unpack(data$windows)$windows
  data$people <- lapply(data$people, function(person) {
    packed <- names(Filter(length, person[intersect(c("more", "diary", "map"), names(person))]))
    replace(person, packed, lapply(person[packed], unpack))
  })
  data
}

rows_on <- function(table, date) {
  take_rows(table, which(table$day == as.double(as.Date(date))))
}

methods_paragraph <- function(x, version = "full", ...) {
  paste(methods_text(report_facts(x, ...))[[version]], collapse = " ")
}

person_data <- function(x, ...) {
  report_json(report_lines(x, ...))$people[[1]]
}

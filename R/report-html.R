# Lines of HTML. All text goes through html_escape().

html_escape <- function(text) {
  text <- valid_text(as.character(text))
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "'" = "&#39;")
  for (sign in names(entities)) {
    text <- gsub(sign, entities[[sign]], text, fixed = TRUE)
  }
  text
}

# An element for each of `content`, which is HTML. `...` are its attributes.
html_tag <- function(name, content, ...) {
  given <- list(...)
  pairs <- Map(sprintf, " %s=\"%s\"", names(given), lapply(given, html_escape))
  sprintf("<%s%s>%s</%s>", name, do.call(paste0, c(list(""), unname(pairs))), content, name)
}

# One element round all the lines of `content`, or none if there are none.
html_block <- function(name, content, ...) {
  if (length(content)) html_tag(name, paste(content, collapse = "\n"), ...)
}

html_text <- function(text, name = "p", ...) {
  html_tag(name, html_escape(text), ...)
}

# A list of columns. One that is marked with I() is HTML already.
html_table <- function(table) {
  cell <- function(column) {
    if (inherits(column, "AsIs")) html_tag("td", column) else html_text(column, "td")
  }
  header <- html_tag("tr", paste(html_text(names(table), "th"), collapse = ""))
  rows <- html_tag("tr", do.call(paste0, lapply(unname(table), cell)))
  html_block(
    "table", c(html_tag("thead", header), rows),
    class = if (length(table) > 3) "wide" else "narrow"
  )
}

# `content` opens on a click.
html_folded <- function(summary, content) {
  if (length(content)) html_block("details", c(html_text(summary, "summary"), content))
}

html_section <- function(heading, content) {
  if (length(content)) c(html_text(heading, "h3"), content)
}

# Where the script draws.
html_canvas <- function(name) {
  html_tag("div", "", "data-draw" = name)
}

# The address of a participant's page, or of one of their days. inst/report/data.js writes the same.
page_address <- function(id, date = NULL) {
  encode <- function(id) {
    bytes <- charToRaw(valid_text(id))
    plain <- bytes %in% charToRaw(paste(c(letters, LETTERS, 0:9, "-_.!~*'()"), collapse = ""))
    escaped <- sprintf("%%%02X", as.integer(bytes))
    paste(ifelse(plain, rawToChar(bytes, TRUE), escaped), collapse = "")
  }
  person <- sprintf("person=%s", vapply(id, encode, "", USE.NAMES = FALSE))
  if (is.null(date)) {
    return(sprintf("#%s", person))
  }
  sprintf("#%sday=%s", ifelse(nzchar(id), paste0(person, "&"), ""), date)
}

id_links <- function(ids) {
  html_text(ids, "a", href = page_address(ids))
}

# All of `ids`, as links. A long list is folded.
html_ids <- function(ids) {
  links <- toString(id_links(ids))
  if (length(ids) > 8) html_folded(count_of(length(ids), "participant"), links) else links
}

# One page of the report, of which one shows at a time. A `part` has a link at the top.
html_page <- function(name, heading, content, part = TRUE) {
  html_block(
    "section", c(html_text(heading, "h2", tabindex = -1), content),
    id = paste0("page-", name), class = if (part) "page part" else "page"
  )
}

# `parts` has the `name`, `address` and `label` of each link at the top.
html_document <- function(title, header, parts, pages, data) {
  scripts <- c("data", "draw", "chart", "overview", "timeline", "map", "day", "pages")
  script <- paste(c("\"use strict\";", report_files(paste0(scripts, ".js"))), collapse = "\n")
  links <- html_text(
    parts$label, "a", href = parts$address, "data-page" = paste0("page-", parts$name)
  )
  unscripted <- paste(
    "The drawings and the days need JavaScript, and a browser from 2023 or later.",
    "Without them the text and tables are shown in turn."
  )
  c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    sprintf("<meta http-equiv=\"Content-Security-Policy\" content=\"%s\">", page_policy(script)),
    html_text(title, "title"), html_block("style", report_files("report.css")),
    "<noscript><style>main > .page[id], p.notice.unscripted { display: block }</style></noscript>",
    html_block("header", c(html_text(title, "h1"), header, html_block("nav", links))),
    "<main>", html_text(unscripted, class = "notice unscripted"), pages, "</main>",
    html_tag("script", data, type = "application/json", id = "report-data"),
    html_tag("script", script), "</html>"
  )
}

report_path <- function(names) {
  system.file("report", names, package = "mobimpute", mustWork = TRUE)
}

report_files <- function(names) {
  unlist(lapply(report_path(names), readLines))
}

# The page may load nothing, and may run this script and no other.
page_policy <- function(script) {
  digest <- cli::hash_sha256(script)
  bytes <- as.raw(strtoi(substring(digest, seq(1, 63, 2), seq(2, 64, 2)), 16L))
  sprintf(
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'",
    base64enc::base64encode(bytes)
  )
}

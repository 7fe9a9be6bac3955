# Headless Chromium, driven by its DevTools protocol over a pipe: real clicks, keys and printing.

chromium <- function() {
  found <- Sys.which(c("chromium", "chromium-browser", "google-chrome"))
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not(any(nzchar(found)), "needs Chromium on the PATH")
  unname(found[nzchar(found)][1])
}

# A browser with one tab, which lasts as long as the calling test or file.
local_browser <- function(envir = parent.frame()) {
  program <- chromium()
  folder <- withr::local_tempdir(.local_envir = envir)
  answers <- file.path(folder, "answers")
  file.create(answers)
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
    paste0("--user-data-dir=", file.path(folder, "profile")),
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox"
  )
  command <- paste(shQuote(c(program, flags)), collapse = " ")
  browser <- list2env(list(answers = answers, read = 0, sent = 0, errors = character()))
  browser$pipe <- pipe(paste(command, "3<&0 4>", shQuote(answers), ">/dev/null 2>&1"), "wb")
  withr::defer(close(browser$pipe), envir)
  tab <- browser_send(browser, "Target.createTarget", url = "about:blank")$targetId
  attached <- browser_send(browser, "Target.attachToTarget", targetId = tab, flatten = TRUE)
  browser$session <- attached$sessionId
  for (domain in c("Runtime", "Log", "Page")) browser_send(browser, paste0(domain, ".enable"))
  browser
}

# The messages that have arrived whole. Whatever the console was told goes to `errors`.
browser_messages <- function(browser) {
  connection <- file(browser$answers, "rb")
  on.exit(close(connection))
  seek(connection, browser$read)
  bytes <- readBin(connection, "raw", max(file.size(browser$answers) - browser$read, 1))
  ends <- which(bytes == 0)
  browser$read <- browser$read + max(ends, 0)
  texts <- readBin(bytes, "character", length(ends))
  Encoding(texts) <- "UTF-8"
  console <- "^.\"method\":\"(Runtime.exceptionThrown|Runtime.consoleAPICalled|Log.entryAdded)\""
  browser$errors <- c(browser$errors, grep(console, texts, value = TRUE))
  lapply(texts, jsonlite::fromJSON)
}

browser_send <- function(browser, method, ...) {
  browser$sent <- browser$sent + 1
  message <- list(id = browser$sent, method = method, params = list(...))
  message <- c(Filter(length, message), sessionId = browser$session)
  json <- jsonlite::toJSON(message, auto_unbox = TRUE, digits = NA)
  writeBin(c(charToRaw(enc2utf8(json)), as.raw(0)), browser$pipe)
  flush(browser$pipe)
  for (attempt in 1:6000) {
    answer <- Find(function(one) isTRUE(one[["id"]] == browser$sent), browser_messages(browser))
    if (!is.null(answer)) {
      return(if (is.null(answer$error)) answer$result else stop(answer$error$message))
    }
    Sys.sleep(0.01)
  }
  stop("Chromium did not answer ", method)
}

# The value of JavaScript `code`, in which all(selector) gives elements.
browser_value <- function(browser, code) {
  code <- paste("{ const all = (selector) => [...document.querySelectorAll(selector)];", code, "}")
  found <- browser_send(
    browser, "Runtime.evaluate", expression = code, returnByValue = TRUE, awaitPromise = TRUE
  )
  if (!is.null(found$exceptionDetails)) stop(found$result$description)
  found$result$value
}

# Does the `action`, which must change the page, and gives the heading of the one that opens.
browser_after <- function(browser, action) {
  browser_value(browser, "if (document.body) delete document.body.dataset.address")
  force(action)
  heading <- paste(
    "document.body?.dataset.address === location.hash ?",
    "all('.open h2')[0].textContent : null"
  )
  for (attempt in 1:1000) {
    # A page that is being replaced cannot be asked.
    found <- tryCatch(browser_value(browser, heading), error = function(error) NULL)
    if (!is.null(found)) {
      return(found)
    }
    Sys.sleep(0.01)
  }
  stop("No page opened. ", browser$errors)
}

browser_open <- function(browser, file, address = "", width = 1280) {
  browser_send(
    browser, "Emulation.setDeviceMetricsOverride",
    width = width, height = 800, deviceScaleFactor = 1, mobile = FALSE
  )
  browser_send(browser, "Page.navigate", url = "about:blank")
  url <- paste0("file://", normalizePath(file, "/"), address)
  browser_after(browser, browser_send(browser, "Page.navigate", url = url))
}

browser_go <- function(browser, code) {
  browser_after(browser, browser_value(browser, code))
}

# Clicks so far `across` the `n`th element that has the `selector`.
browser_click <- function(browser, selector, n = 1, across = 0.5) {
  at <- browser_value(browser, sprintf(
    "const one = all(`%s`)[%d]; one.scrollIntoView({block: 'center'});
     const box = one.getBoundingClientRect(); [box.x + %f * box.width, box.y + box.height / 2]",
    selector, n - 1, across
  ))
  browser_after(browser, for (type in c("mouseMoved", "mousePressed", "mouseReleased")) {
    browser_send(
      browser, "Input.dispatchMouseEvent",
      type = type, x = at[1], y = at[2], button = "left", clickCount = 1
    )
  })
}

browser_press <- function(browser, keys) {
  codes <- c(Tab = 9, Enter = 13, Escape = 27, Home = 36, ArrowLeft = 37, ArrowRight = 39)
  for (key in keys) {
    for (type in c("keyDown", "keyUp")) {
      browser_send(
        browser, "Input.dispatchKeyEvent",
        type = type, key = key, windowsVirtualKeyCode = codes[[key]]
      )
    }
  }
}

browser_texts <- function(browser, selector) {
  texts <- browser_value(browser, sprintf("all(`%s`).map((one) => one.textContent)", selector))
  gsub("\u00a0", " ", as.character(texts), fixed = TRUE)
}

# The lines of text that printing on A4 gives.
browser_print <- function(browser) {
  skip_if_not(nzchar(Sys.which("pdftotext")), "needs pdftotext on the PATH")
  pdf <- withr::local_tempfile(fileext = ".pdf")
  printed <- browser_send(browser, "Page.printToPDF", preferCSSPageSize = TRUE)
  writeBin(base64enc::base64decode(printed$data), pdf)
  text <- system2("pdftotext", c("-raw", "-enc", "UTF-8", shQuote(pdf), "-"), stdout = TRUE)
  valid_text(text)
}

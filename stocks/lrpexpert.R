# lrpexpert from R. It needs the program and the package jsonlite.
#
#   source("examples/lrpexpert.R")
#   result <- lrp_limits("examples/north_sea_cod.yaml")
#   result$limits
#   lrp_section(result)    # in a chunk of R Markdown
#
# If the program is not found, say where it is: options(lrpexpert.program = "C:/.../lrpexpert.exe")


# The limits, status and risks of one stock, as data frames. What is not known is NA.
#
# stock     The path of a stock file, or a data frame with a column `year` and a row for each year.
# ...       With a data frame, the keys of a stock file, each as a list. `column` defaults to the
#           key, and a data frame may stand wherever the stock file names a `file`:
#             ssb = list(column = "SSB", unit = "t"),
#             recruits = list(unit = "thousands", age = 3, by = "calendar_year"),
#             at_age = list(file = vectors, weight_unit = "kg", fbar_ages = c(4, 6), plus_group = TRUE)
# rules     The name of a rule set, the paths of overlays, or both.
# settings  Such as list(interval_level = 0.9).
# project   TRUE for the stock's usual projections, if it can have any; FALSE for none; or a list of
#           any of `catch`, `f`, `years` and `max_risk`, as for the command `project`.
lrp_limits <- function(stock, ..., rules = NULL, settings = list(), project = TRUE) {
  folder <- .lrp_folder()
  on.exit(unlink(folder, recursive = TRUE))
  if (is.data.frame(stock)) {
    stock <- .lrp_write_stock(stock, list(...), folder)
  } else if (...length() > 0) {
    stop("With a stock file, its keys go in that file. Give a data frame to set them from R.", call. = FALSE)
  }
  if (length(settings) > 0 && (is.null(names(settings)) || !all(nzchar(names(settings))))) {
    stop("Each of `settings` needs its name, as in list(interval_level = 0.9).", call. = FALSE)
  }
  changes <- paste0(names(settings), "=", vapply(settings, .lrp_text, ""), recycle0 = TRUE)
  rules <- path.expand(as.character(rules))
  shared <- c(.lrp_file(stock), "--json", .lrp_flags("rules", rules), .lrp_flags("set", changes))

  json <- .lrp_call(c("run", shared, if (isTRUE(project)) "--include=project"), folder)
  record <- jsonlite::parse_json(json)
  projection <- NULL
  if (is.list(project)) {
    projection <- jsonlite::parse_json(.lrp_call(c("project", shared, .lrp_project_flags(project)), folder))
  }
  for (study in record$studies) {
    if (study$id == "project") projection <- c(study$values, list(paragraphs = study$paragraphs))
  }

  cautions <- c(record$rule_set$caveat, vapply(record$cautions, function(caution) caution$text, ""))
  result <- list(
    limits = .lrp_limits_table(record),
    status = .lrp_status_table(record),
    risks = .lrp_risks_table(projection),
    catch_at_risk = data.frame(
      risk = .lrp_or_na(projection[["catch_at_risk"]][["risk"]]),
      catch = .lrp_or_na(projection[["catch_at_risk"]][["catch"]])
    ),
    projection_notes = as.character(c(projection[["doubts"]], projection[["paragraphs"]])),
    cautions = cautions[nzchar(cautions)]
  )
  structure(result, record = json, class = "lrp_result")
}


print.lrp_result <- function(x, ...) {
  print(x[c("limits", "status", "cautions")], ...)
  invisible(x)
}


# The one-page section with its figure, as the value of a chunk of R Markdown.
#
# result   What lrp_limits() gave, or the path of a stock file.
# level    The level of the section's headings in your document.
# wording  The path of a file of your own sentences.
lrp_section <- function(result, level = 2, wording = NULL) {
  if (!inherits(result, "lrp_result")) result <- lrp_limits(result, project = FALSE)
  folder <- .lrp_folder()
  on.exit(unlink(folder, recursive = TRUE))
  record <- file.path(folder, "section.json")
  .lrp_write(attr(result, "record"), record)
  own_wording <- .lrp_flags("wording", path.expand(as.character(wording)))
  .lrp_call(c("report", record, "--style=section", "--format=md", own_wording), folder)

  lines <- .lrp_read(file.path(folder, "section.md"))
  lines <- lines[!startsWith(lines, "# ")] # the stock's name, which your document has already
  lines <- sub("^##", strrep("#", level), lines)
  # Only bookdown turns a caption's label into a number. Any other format would print it.
  in_bookdown <- isNamespaceLoaded("knitr") && isTRUE(knitr::opts_knit$get("bookdown.internal.label"))
  if (!in_bookdown) lines <- sub("[(]\\\\#(fig|tab):[a-z0-9-]+[)] ", "", lines)
  structure(paste0("\n", paste(lines, collapse = "\n"), "\n"), class = "knit_asis")
}


# ---- Calling the program ----

.lrp_program <- function() {
  chosen <- getOption("lrpexpert.program")
  if (!is.null(chosen)) {
    if (!file.exists(chosen)) stop("options(lrpexpert.program) names no file: ", chosen, call. = FALSE)
    return(normalizePath(chosen))
  }
  # RStudio often lacks the terminal's PATH, so the places that uv, pipx and venv use are tried too.
  if (.Platform$OS.type == "windows") {
    usual <- c(file.path(Sys.getenv("USERPROFILE"), ".local/bin/lrpexpert.exe"), ".venv/Scripts/lrpexpert.exe")
  } else {
    usual <- c("~/.local/bin/lrpexpert", ".venv/bin/lrpexpert")
  }
  places <- c(unname(Sys.which("lrpexpert")), usual)
  places <- places[file.exists(places)]
  if (length(places) == 0) {
    stop("lrpexpert was not found. Install it, or give its path in options(lrpexpert.program = ...).", call. = FALSE)
  }
  normalizePath(places[1])
}


# What the program prints. Its errors become R's.
.lrp_call <- function(arguments, folder) {
  # R puts the system's libraries first, and a Python from elsewhere would load those for its own.
  library_path <- Sys.getenv("LD_LIBRARY_PATH")
  if (nzchar(library_path)) {
    on.exit(Sys.setenv(LD_LIBRARY_PATH = library_path))
    folders <- strsplit(library_path, ":", fixed = TRUE)[[1]]
    added_by_r <- grepl("^(/usr)?/lib", folders) | startsWith(folders, R.home())
    Sys.setenv(LD_LIBRARY_PATH = paste(folders[!added_by_r], collapse = ":"))
  }
  output <- file.path(folder, "output.txt")
  errors <- file.path(folder, "errors.txt")
  status <- suppressWarnings(system2(.lrp_program(), shQuote(arguments), stdout = output, stderr = errors))
  if (status != 0) stop(.lrp_message(.lrp_read(errors), status, folder), call. = FALSE)
  paste(.lrp_read(output), collapse = "\n")
}


.lrp_message <- function(lines, status, folder) {
  ours <- startsWith(lines, "Error: ")
  if (!any(ours)) return(paste(c(paste("lrpexpert stopped with status", status), lines), collapse = "\n"))
  message <- paste(sub("^Error: ", "", lines[ours]), collapse = "\n")
  # The files that stand for your data frames are gone by the time that you read this.
  message <- gsub(paste0(folder, if (.Platform$OS.type == "windows") "\\" else "/"), "", message, fixed = TRUE)
  sub("^from_r[.]yaml(, line [0-9]+)?: ", "", message)
}


.lrp_flags <- function(name, values) paste0("--", name, "=", values, recycle0 = TRUE)


.lrp_project_flags <- function(options) {
  known <- c("catch", "f", "years", "max_risk")
  if (length(options) != sum(names(options) %in% known)) {
    stop("`project` may hold only ", toString(known), ".", call. = FALSE)
  }
  flags <- character()
  for (name in names(options)) {
    flags <- c(flags, .lrp_flags(sub("_", "-", name), .lrp_text(options[[name]])))
  }
  flags
}


# ---- Files ----

.lrp_folder <- function() {
  folder <- tempfile("lrpexpert")
  dir.create(folder)
  normalizePath(folder)
}


.lrp_file <- function(path) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || dir.exists(path)) {
    stop("`stock` must be the path of one stock file, or a data frame.", call. = FALSE)
  }
  sub("^-", "./-", path.expand(path))
}


.lrp_read <- function(path) if (file.exists(path)) readLines(path, encoding = "UTF-8", warn = FALSE) else character()


.lrp_write <- function(lines, path) writeLines(enc2utf8(lines), path, useBytes = TRUE)


# Numbers in full and with a decimal point, whatever R's options are.
.lrp_text <- function(values) {
  if (is.numeric(values)) return(sprintf("%.15g", as.double(values)))
  enc2utf8(as.character(values))
}


.lrp_write_table <- function(frame, path) {
  quoted <- function(text) paste0('"', gsub('"', '""', enc2utf8(text), fixed = TRUE), '"')
  cells <- lapply(frame, function(column) ifelse(is.na(column), "NA", quoted(.lrp_text(column))))
  .lrp_write(c(paste(quoted(names(frame)), collapse = ","), do.call(paste, c(unname(cells), sep = ","))), path)
}


.lrp_write_stock <- function(frame, keys, folder) {
  series <- c("ssb", "recruits", "fishing_mortality", "catch", "area_occupied")
  if (length(keys) == 0 || is.null(names(keys)) || !all(nzchar(names(keys)))) {
    stop('Name each series and its unit, as in ssb = list(column = "SSB", unit = "t").', call. = FALSE)
  }
  for (key in intersect(names(keys), series)) {
    if (!is.list(keys[[key]])) {
      stop("`", key, '` must be a list, as in list(column = "', key, '", unit = "t").', call. = FALSE)
    }
    if (!any(c("column", "values", "file", "draws") %in% names(keys[[key]]))) keys[[key]]$column <- key
  }
  if (is.null(keys[["name"]])) keys$name <- "Unnamed stock"
  keys <- .lrp_for_file(c(list(format = 1, data = frame), keys), character(), folder)
  path <- file.path(folder, "from_r.yaml") # JSON is YAML too
  .lrp_write(jsonlite::toJSON(keys, auto_unbox = TRUE, digits = NA, na = "null", null = "null", pretty = TRUE), path)
  path
}


# A value as a stock file has it: a data frame becomes a table's name, and a path is made absolute.
.lrp_for_file <- function(value, place, folder) {
  key <- c("", place)[length(place) + 1]
  if (is.data.frame(value)) {
    name <- paste0(paste(make.names(setdiff(place, "file")), collapse = "_"), ".csv")
    earlier <- list.files(folder, "[.]csv$")
    .lrp_write_table(value, file.path(folder, name))
    # Draws are paired only within one file, so a data frame that is given twice is one table.
    same <- earlier[tools::md5sum(file.path(folder, earlier)) == tools::md5sum(file.path(folder, name))]
    return(c(same, name)[1])
  }
  if (is.list(value)) {
    for (position in seq_along(value)) {
      inner <- if (is.null(names(value))) position else names(value)[position]
      value[position] <- list(.lrp_for_file(value[[position]], c(place, inner), folder))
    }
    return(value)
  }
  if (key == "file") return(normalizePath(value, mustWork = TRUE))
  # R has no scalars, and JSON would drop the names of a vector.
  if (key %in% c("exclude_years", "values", "columns", "where", "answers")) return(as.list(value))
  value
}


# ---- From JSON to data frames. `[[` is used because `$` would match part of a name. ----

.lrp_or_na <- function(value, na = NA_real_) if (is.null(value)) na else value


.lrp_limits_table <- function(record) {
  limits <- c(record$limits[c("b_lim", "f_lim")], record$points)
  rows <- lapply(names(limits), function(key) {
    limit <- limits[[key]]
    in_force <- limit[["in_force"]]
    if (is.null(in_force) && !is.null(limit[["value"]])) in_force <- c(limit, origin = "rules")
    # The rules' interval says nothing of an adopted value, which has one only if it is a definition.
    interval <- limit[["adopted"]][["interval"]]
    if (identical(in_force[["origin"]], "rules")) interval <- limit[["interval"]]
    data.frame(
      limit = key,
      value = .lrp_or_na(in_force[["value"]]),
      unit = .lrp_or_na(in_force[["unit"]], NA_character_),
      measure = .lrp_or_na(in_force[["measure"]], NA_character_),
      origin = .lrp_or_na(in_force[["origin"]], NA_character_),
      lower = .lrp_or_na(interval[["lower"]]),
      upper = .lrp_or_na(interval[["upper"]]),
      level = .lrp_or_na(interval[["level"]]),
      rules_status = limit[["status"]],
      rules_method = .lrp_or_na(limit[["method"]], NA_character_),
      rules_value = .lrp_or_na(limit[["value"]]),
      rules_unit = .lrp_or_na(limit[["unit"]], NA_character_)
    )
  })
  do.call(rbind, rows)
}


.lrp_status_table <- function(record) {
  status <- record[["status"]][["values"]][["in_force"]]
  rows <- lapply(c("b_lim", "f_lim"), function(key) {
    latest <- status[[key]]
    data.frame(
      limit = key,
      year = .lrp_or_na(latest[["year"]], NA_integer_),
      current = .lrp_or_na(latest[["current"]]),
      ratio = .lrp_or_na(latest[["ratio"]]),
      lower = .lrp_or_na(latest[["ratio_interval"]][["lower"]]),
      upper = .lrp_or_na(latest[["ratio_interval"]][["upper"]]),
      probability = .lrp_or_na(latest[["probability"]]),
      zone = .lrp_or_na(status[["zone"]], NA_character_),
      possible_zones = if (length(status[["possible_zones"]]) > 0) toString(status[["possible_zones"]]) else NA_character_
    )
  })
  do.call(rbind, rows)
}


.lrp_risks_table <- function(projection) {
  years <- as.integer(projection[["years"]])
  by_year <- function(values) if (length(values) == 0) rep(NA_real_, length(years)) else vapply(values, .lrp_or_na, 0)
  each_year <- function(text) rep(.lrp_or_na(text, NA_character_), length(years))
  rows_of <- function(option) {
    data.frame(
      option = each_year(option[["name"]]),
      year = years,
      p_below_b_lim = by_year(option[["p_below_b_lim"]]),
      p_above_f_lim = by_year(option[["p_above_f_lim"]]),
      p_below_b_trigger = by_year(option[["p_below_b_trigger"]]),
      p_growth = by_year(option[["p_growth"]]),
      biomass = by_year(option[["biomass"]][["median"]]),
      biomass_lower = by_year(option[["biomass"]][["lower"]]),
      biomass_upper = by_year(option[["biomass"]][["upper"]]),
      biomass_unit = each_year(projection[["units"]][["biomass"]]),
      f = by_year(option[["f"]][["median"]]),
      f_unit = each_year(projection[["units"]][["f"]]),
      catch = by_year(option[["catch"]][["median"]]),
      catch_unit = each_year(projection[["units"]][["catch"]]),
      warning = each_year(projection[["objection"]]) # why the model that was projected is in doubt
    )
  }
  if (length(projection[["options"]]) == 0) return(rows_of(list()))
  do.call(rbind, lapply(projection[["options"]], rows_of))
}

// The page of one day.

const measureNamed = (name) => report.measures.find((measure) => measure.name === name);
const sumOf = (rows, value) => rows.reduce((sum, row) => sum + value(row), 0);

// What the diary's rows add up to, and the least difference from the estimate that needs a word.
const diaryTotals = {
  DistTravelled: { of: (row) => row.metres / 1000, least: 0.2 },
  Hometime: { of: (row) => (row.state === 0 ? row.minutes / 60 : 0), least: 1 },
  TimeOutOfHome: { of: (row) => (row.state > 0 ? row.minutes / 60 : 0), least: 1 },
};

// Why the diary and the estimates differ; nothing if they are within a fifth of each other.
function differences(person, measured, diary) {
  const reasons = Object.entries(diaryTotals).map(([name, { of, least }]) => {
    const measure = measureNamed(name);
    const { estimate, lower, upper } = measure ? valueOf(measured, measure) : { estimate: null };
    const total = sumOf(diary.rows, of);
    if (estimate === null || Math.abs(total - estimate) <= Math.max(least, estimate / 5)) return null;
    const within = lower === null || (total >= lower - least && total <= upper + least);
    return person.caveat ?? report.texts[within ? "diaryDiffers" : "diaryOutside"];
  });
  return reasons.find(Boolean);
}

function addQuality(page, measured) {
  const lost = [["In outages", measured.outage], ["Neither recorded nor imputed", measured.unfilled]];
  const facts = lost.filter(([, minutes]) => minutes >= 1).map(([name, minutes]) => `${name}: ${duration(minutes)}.`);
  const verdict = isValid(measured) ? `${report.states[measured.state]}.` : `Not valid. ${report.reasons[measured.reason]}`;
  add(page, "p", { id: "day-quality", class: isValid(measured) ? "" : "notice" }, [verdict, ...facts].join(" "));
  if (measured.alarm) add(page, "p", { class: "notice" }, `${measured.alarm} ${report.texts.alarms}`);
}

function addDayMeasures(page, person, measured, diary) {
  const hasDiary = diary.rows?.length > 0;
  const cells = (measure) => [
    (cell) => {
      cell.append(measure.label);
      addMeasureName(cell, person, measure);
    },
    estimateText(measured, measure),
  ];
  const total = (measure) => {
    const known = diaryTotals[measure.name] && valueOf(measured, measure).estimate !== null;
    return known ? amount(sumOf(diary.rows, diaryTotals[measure.name].of), measure.unit) : "";
  };
  const headings = ["Measure", report.interval ? `Estimate (${report.interval})` : "Estimate"];
  const rows = report.measures.filter((measure) => measure.key).map((measure) => [...cells(measure), ...(hasDiary ? [total(measure)] : [])]);
  addTable(page, [...headings, ...(hasDiary ? ["In the diary"] : [])], rows).id = "day-measures";
  const why = hasDiary && differences(person, measured, diary);
  if (why) add(page, "p", { id: "day-differs", class: "notice" }, why);
  const others = report.measures.filter((measure) => !measure.key && measure.column in measured);
  return () => others.length && addTable(addFolded(page, "Other measures"), headings, others.map(cells));
}

function evidence(row) {
  if (row.state === null) return "";
  const outage = row.outage ? `; ${row.outage}% of it in an outage` : "";
  const fixes = row.fixes === null ? "" : counted(row.fixes, "fix", "fixes");
  return row.fixes === 0 ? (row.outage >= 50 ? "Imputed, in an outage" : "No fix: inferred from those before and after") : fixes + outage;
}

function addDiary(page, diary) {
  const what = (row) => (row.state === null ? "Unknown" : row.state === 1 && row.place ? `Place ${row.place}` : report.activities[row.state].name);
  const times = (row) => (cell) => {
    cell.append(`${timeOfDay(row.from)} to ${endOf(row) === 1440 && !report.dayStart ? "24:00" : timeOfDay(endOf(row))}`);
    if (row.continues & 1) add(cell, "small", {}, "from the day before");
    else if (row.early + row.late > 720) add(cell, "small", {}, "its start is very uncertain");
    else if (row.early + row.late >= 10) {
      const [early, late] = [row.from - row.early, row.from + row.late];
      add(cell, "small", {}, `began between ${timeOfDay(early)} and ${timeOfDay(late)}`);
    }
    if (row.continues & 2) add(cell, "small", {}, "into the next day");
  };
  const distance = (metres) => (metres >= 5 ? amount(metres / 1000, "km") : "");
  const rows = diary.rows.map((row) => [what(row), times(row), duration(row.minutes), distance(row.metres), evidence(row), row.support === null ? "" : `${row.support}%`]);
  rows.push(["Whole day", "", duration(sumOf(diary.rows, (row) => row.minutes)), amount(sumOf(diary.rows, diaryTotals.DistTravelled.of), "km"), "", ""]);
  addTable(page, ["Stay or trip", "When", "Duration", "Distance", "Evidence", "Agreement"], rows).id = "day-diary";
  add(page, "p", { class: "aside" }, "Agreement is the share of the imputations that have such a stay or trip.");
}

// `back` is the address that closes the day.
function drawDay(page, person, day, back) {
  page.replaceChildren();
  const heading = add(page, "h2", { tabindex: -1 });
  if (report.study) {
    add(heading, "a", { href: addressOf(person) }, person.id);
    heading.append(", ");
  }
  heading.append(longDate(day));
  const nav = add(page, "nav", { class: "minor", "aria-label": "Days" });
  if (day > person.first) add(nav, "a", { id: "day-previous", href: addressOf(person, day - 1) }, "\u2190 Previous day");
  if (day < person.last) add(nav, "a", { id: "day-next", href: addressOf(person, day + 1) }, "Next day \u2192");
  add(nav, "a", { id: "day-close", href: back }, "Close (Esc)");
  const [diary, map] = [person.diaryOf(day), person.mapOf(day)];
  const windows = person.windows.filter((row) => row.from < day + 0.999 && row.from + row.length > day + 0.001);
  let addLast = () => addWindows(page, windows);
  if (report.daily && windows.length) {
    addQuality(page, windows[0]);
    addLast = addDayMeasures(page, person, windows[0], diary);
  }
  add(page, "h3", {}, "Diary");
  if (diary.rows?.length) {
    add(page, "p", { class: "aside" }, report.texts.diary);
    addDayTimeline(page, diary);
    addDiary(page, diary);
    add(page, "h3", {}, "Map");
    if (map.frame?.length) addMap(page, map);
    else add(page, "p", { id: "day-no-map" }, report.texts[!report.maps ? "mapsWithheld" : day < person.mapsFrom ? "mapLeftOut" : "noPosition"]);
  } else {
    add(page, "p", { id: "day-no-diary" }, person.noDiary ?? report.texts[day < person.diaryFrom ? "diaryLeftOut" : "noPosition"]);
  }
  addLast();
}

// Windows that are not days have their own rows, and no totals of the diary.
function addWindows(page, windows) {
  add(page, "h3", {}, "Measures");
  if (!windows.length) return add(page, "p", {}, "Nothing was measured on this day.");
  const measures = report.measures.filter((measure) => measure.key);
  const row = (one) => [windowName(one), ...measures.map((measure) => estimateText(one, measure)), isValid(one) ? "Valid" : `Not valid. ${report.reasons[one.reason]}`];
  addTable(page, ["Window", ...measures.map((measure) => measure.label), "Data"], windows.map(row));
}

// A day's stays and trips along the clock.

const byMinute = across(0, 1440);
const isTrip = (row) => row.state >= 2;
const endOf = (row) => row.from + row.minutes + row.clock_change;

function addSpan(svg, from, to, y, height, fill, name = "") {
  add(svg, "rect", { class: name, x: byMinute(Math.min(from, to)), width: byMinute(Math.abs(to - from)), y, height, fill });
}

// Trips are taller than stays, what was imputed is striped, and an outage is underlined.
function addTimeline(parent, diary, height, below = 0) {
  const svg = add(parent, "svg", { height: height + 3 + below, "aria-hidden": true });
  for (const row of diary.rows.filter((one) => one.state !== null)) {
    const margin = isTrip(row) ? 0 : height / 5;
    addSpan(svg, row.from, endOf(row), margin, height - 2 * margin, report.activities[row.state].colour);
  }
  for (const { from, minutes, outage } of diary.unseen) {
    if (outage) addSpan(svg, from, from + minutes, height, 3, colours.purple, "outage");
    else addSpan(svg, from, from + minutes, 0, height, stripes, "imputed");
  }
  return svg;
}

function addHours(svg, y) {
  for (let hour = 0; hour < 24; hour += 6) {
    const x = byMinute(60 * hour);
    add(svg, "line", { x1: x, x2: x, y1: y - 12, y2: y + 2, stroke: colours.grey });
    add(svg, "text", { x, dx: 3, y }, timeOfDay(60 * hour));
  }
}

function addTimelineLegend(parent) {
  addLegend(parent, [
    ...report.activities.map(({ name, colour }) => [name, swatch(colour)]),
    ["Striped: imputed", swatch(colours.grey, stripes)],
    ["Outage", (svg) => add(svg, "rect", { y: 9, width: 22, height: 3, fill: colours.purple })],
    ["Unknown", (svg) => add(svg, "rect", { width: 22, height: 14, fill: "none", stroke: colours.pale })],
  ]);
}

// The timeline of an open day, and under it a row of ticks for each kind of fix.
function addDayTimeline(parent, diary) {
  const svg = addTimeline(parent, diary, 44, 24 + 13 * diary.fixes.length);
  svg.setAttribute("class", "timeline");
  diary.fixes.forEach(({ kind, cells }, index) => {
    const minutes = 1440 / cells.length;
    for (const run of cells.matchAll(/1+/g)) {
      addSpan(svg, minutes * run.index, minutes * (run.index + run[0].length), 52 + 13 * index, 9, fixLook(kind).colour, `fix-${kind}`);
    }
  });
  addHours(svg, 66 + 13 * diary.fixes.length);
  addTimelineLegend(parent);
  if (diary.fixes.length) {
    add(parent, "p", { class: "aside" }, "The rows of ticks show when there were fixes, in this order:");
    addLegend(parent, diary.fixes.map(({ kind, count }) => [`${report.fixKinds[kind]}: ${written(count)}`, swatch(fixLook(kind).colour)]));
  }
}

// A row for each of a person's days, which is a link to it.
function addDays(parent, person) {
  const days = add(parent, "div", { class: "days" });
  addTimelineLegend(days);
  const axis = add(days, "div", { class: "row axis" });
  add(axis, "span");
  addHours(add(axis, "svg", { height: 18 }), 14);
  const stateOf = new Map(report.daily ? person.windows.map((row) => [row.from, row]) : []);
  for (let day = person.first; day <= person.last; day++) {
    const row = add(days, "a", { class: weekday(day) === "Monday" ? "row monday" : "row", href: addressOf(person, day) });
    const [diary, measured] = [person.diaryOf(day), stateOf.get(day)];
    add(row, "span", {}, dayName(day));
    if (diary.rows?.length) addTimeline(row, diary, 16);
    else add(row, "span", { class: "aside" }, measured?.state === 3 ? "" : "No diary in this file");
    add(row, "span", { class: "about" }, measured && !isValid(measured) ? report.states[measured.state] : "");
  }
}

// Which page is open. That depends on the address alone, so Back, reload and a shared link work.

const pageNamed = (name) => document.getElementById(`page-${name}`);
const pageOf = (person) => pageNamed(`person-${report.people.indexOf(person)}`);

async function drawPerson(person) {
  await loadPerson(person);
  const page = pageOf(person);
  const part = (name) => page.querySelector(`[data-draw=${name}]`);
  if (page.dataset.drawn || !part("charts")) return;
  page.dataset.drawn = true;
  if (!person.windows.length) return add(part("charts"), "p", {}, report.texts.measuresLeftOut);
  addChartLegend(part("charts"), person);
  addCharts(part("charts"), person, report.measures.filter((one) => one.key));
  if (person.noDiary) add(part("days"), "p", {}, person.noDiary);
  else addDays(part("days"), person);
  part("others")?.parentNode.addEventListener("toggle", () => {
    const others = report.measures.filter((one) => !one.key && one.column in person.windows.at(-1));
    if (person.moreCut) add(part("others"), "p", { class: "notice" }, report.texts.measuresLeftOut);
    addCharts(part("others"), person, others);
  }, { once: true });
}

// The address that is shown, that of the last page that was not a day, and how each was left.
let [shownAddress, lastPage] = [undefined, null];
const leftAt = new Map();

async function findPage(address) {
  const asked = new URLSearchParams(address.slice(1));
  if (!asked.has("person") && !asked.has("day")) {
    const [name] = asked.keys();
    if (name === "people") drawOverview(report.measures.find((measure) => measure.key && measure.name === asked.get("people")));
    return name ? pageNamed(name)?.closest(".part") : document.querySelector(".part");
  }
  const person = report.study ? report.people.find((one) => one.id === asked.get("person")) : report.people[0];
  if (!person) return null;
  if (!asked.has("day")) {
    await drawPerson(person);
    return pageOf(person);
  }
  const day = Date.parse(`${asked.get("day")}T00:00Z`) / 864e5;
  if (!(day >= person.first && day <= person.last) || isoDate(day) !== asked.get("day")) return null;
  await loadPerson(person);
  if (address === location.hash) drawDay(pageNamed("day"), person, day, lastPage ?? addressOf(person));
  return pageNamed("day");
}

async function show() {
  const [address, before, focused] = [location.hash, shownAddress, document.activeElement];
  leftAt.set(before, { scroll: scrollY, focused });
  const page = (await findPage(address)) ?? pageNamed("missing");
  if (address !== location.hash) return;
  const isDay = page === pageNamed("day");
  if (!isDay && page !== pageNamed("missing")) lastPage = address || "#";
  document.querySelector(".page.open")?.classList.remove("open");
  page.classList.add("open");
  page.querySelectorAll(".wide").forEach(labelCells);
  document.body.classList.toggle("whole", page.classList.contains("part"));
  document.title = `${page.querySelector("h2").textContent} \u2013 ${document.querySelector("h1").textContent}`;
  for (const link of document.querySelectorAll("header nav a, #shadings a")) {
    const current = link.closest("header") ? link.dataset.page === page.id : link.hash === address;
    current ? link.setAttribute("aria-current", "page") : link.removeAttribute("aria-current");
  }
  if (before !== undefined) {
    // Stepping through days keeps the focus on the step, and coming back finds it where it was.
    const left = isDay ? null : leftAt.get(address);
    const targets = [focused.id && document.getElementById(focused.id), left?.focused, page.querySelector("h2")];
    targets.find((target) => target && page.contains(target)).focus({ preventScroll: true });
    scrollTo(0, left?.scroll ?? 0);
  }
  document.body.dataset.address = shownAddress = address;
}

// Paper cannot be unfolded, so the parts of the report print with all their text.
function unfoldForPrint() {
  const folded = [...document.querySelectorAll(".part details:not([open])")].filter((details) => !details.querySelector("[data-draw]"));
  for (const details of folded) details.open = true;
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
}

async function start() {
  history.scrollRestoration = "manual";
  definePatterns();
  await loadWindows();
  if (report.study) drawOverview();
  else await drawPerson(report.people[0]);
  addEventListener("hashchange", show);
  addEventListener("beforeprint", unfoldForPrint);
  addEventListener("keydown", (event) => event.key === "Escape" && document.querySelector(".open #day-close")?.click());
  await show();
}

// Where the script cannot run, every page is shown in turn, without its drawings.
start().catch((error) => {
  document.documentElement.classList.add("failed");
  throw error;
});

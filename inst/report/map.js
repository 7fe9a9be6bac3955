// The map of a day. Positions are cells, counted from the map's top left corner.

// Each kind of fix has its own shape as well as colour. The first kind is that of most fixes.
const fixLooks = [
  { colour: colours.blue, shape: "m-1.5,0a1.5,1.5 0 1 0 3,0a1.5,1.5 0 1 0 -3,0" },
  { colour: colours.green, shape: "m-3,-3h6v6h-6z" },
  { colour: colours.grey, shape: "m0,-4l4,7h-8z" },
  { colour: colours.purple, shape: "m-5,0h10m-5,-5v10" },
  { colour: colours.black, shape: "m-4,-4l8,8m0,-8l-8,8" },
  { colour: colours.vermillion, shape: "m0,-5l5,5l-5,5l-5,-5z" },
];
const fixLook = (kind) => fixLooks[kind % fixLooks.length];

const routeLooks = {
  imputed: { stroke: colours.orange, "stroke-width": 1.3, "stroke-dasharray": "4 3", fill: "none" },
  observed: { stroke: colours.black, "stroke-width": 1.8, "stroke-linejoin": "round", fill: "none" },
};
const stayLook = { r: 7, fill: "none", stroke: colours.black };

function addFixes(svg, kind, points) {
  const { colour, shape } = fixLook(kind);
  const d = points.map((point) => `M${point}${shape}`).join("");
  add(svg, "path", { d, class: `fix-${kind}`, fill: "none", stroke: colour, "stroke-width": 1.3 });
}

// Each label takes the nearest free spot round its stay, with a line to it. One that finds none is
// left to the ring's tooltip.
function addLabels(svg, stays, cells) {
  const taken = [{ x: 0, y: cells - 34, width: 120, height: 34 }];
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const isFree = (box) => Math.min(box.x, box.y) >= 0 && box.x + box.width <= cells && box.y + box.height <= cells && !taken.some((other) => overlap(box, other));
  taken.push(...stays.map(({ x, y }) => ({ x: x - 7, y: y - 7, width: 14, height: 14 })));
  for (const { x, y, label } of stays.filter((stay) => stay.label)) {
    const spots = [13, 26, 42, 60].flatMap((reach) => [-1, 1, -3, 3, 0, 4, -2, 2].map((eighth) => {
      const [dx, dy, width] = [Math.cos((eighth * Math.PI) / 4), Math.sin((eighth * Math.PI) / 4), 7.5 * label.length + 2];
      const end = [x + reach * dx, y + reach * dy];
      return { end, x: end[0] + ((dx - 1) * width) / 2, y: end[1] + (dy - 1) * 8, width, height: 16 };
    }));
    const spot = spots.find(isFree);
    if (!spot) continue;
    taken.push(spot);
    add(svg, "path", { d: `M${x},${y}L${spot.end}`, stroke: colours.grey, "stroke-width": 0.7 });
    add(svg, "text", { x: spot.x + 1, y: spot.y + 12.5 }, label);
  }
}

function addMap(parent, map) {
  const cells = report.mapCells;
  const svg = add(parent, "svg", { class: "map", viewBox: `0 0 ${cells} ${cells}`, role: "img", "aria-label": "The day's map" });
  const addRoutes = (name) => map[name].forEach(({ path }) => add(svg, "path", { d: path, class: name, ...routeLooks[name] }));
  addRoutes("imputed");
  for (const { kind, points } of map.fixes) addFixes(svg, kind, points.split(" "));
  addRoutes("observed");
  for (const { x, y, label } of map.stays) add(add(svg, "circle", { cx: x, cy: y, ...stayLook }), "title", {}, label || "Stay");
  addLabels(svg, map.stays, cells);
  const side = map.frame[0].metres;
  const metres = roundStep(side / 4);
  add(svg, "path", { d: `M10,${cells - 10}h${(cells * metres) / side}`, stroke: "black", "stroke-width": 2 });
  add(svg, "text", { x: 10, y: cells - 16 }, metres < 1000 ? `${metres} m` : `${written(metres / 1000)} km`);
  const route = (name) => (symbol) => add(symbol, "path", { d: "M0,7H22", ...routeLooks[name] });
  addLegend(parent, [
    ["Recorded route", route("observed")],
    ["Imputed routes, from a few imputations", route("imputed")],
    ["Stay", (symbol) => add(symbol, "circle", { cx: 11, cy: 7, ...stayLook })],
    ...map.fixes.map(({ kind }) => [report.fixKinds[kind], (symbol) => addFixes(symbol, kind, ["11,7"])]),
  ]);
  add(parent, "p", { class: "aside" }, "North is up. A fix that was not used is drawn at the edge if it lies beyond the map.");
}

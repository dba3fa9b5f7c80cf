// What every page shares. Users' text enters a page only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}
const html = (tag, attributes = {}, children = []) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, children = []) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const kg = (mass) => `${Number(mass.toFixed(2))} kg`;
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const edges = (size) => size.join(" × ");
const counted = (count, one, many) => `${count} ${count === 1 ? one : many}`;

// In the reader's time zone. Swedish writes a date as ISO 8601 does, which nobody misreads.
const when = (time) =>
  new Date(time).toLocaleString("sv-SE", { dateStyle: "short", timeStyle: "short" });

// A term with no value is left out.
function terms(pairs) {
  const items = pairs
    .filter(([, value]) => value !== null && value !== "")
    .flatMap(([term, value]) => [html("dt", {}, [term]), html("dd", {}, [value])]);
  return html("dl", {}, items);
}

function table(headings, rows) {
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, [cell])));
  return html("table", {}, [
    html("thead", {}, [row("th", headings)]),
    html("tbody", {}, rows.map((cells) => row("td", cells))),
  ]);
}

// Boxes of one SKU, or else of one size, share a colour. All are light enough for black print.
const PALETTE = [
  "#7fb3e0", "#f5b461", "#8fd19e", "#ee8f8a", "#b9a3e3", "#e8d96b",
  "#74cfcb", "#f0a8cf", "#c4a484", "#b5d46a", "#9fadbd", "#f7d3b5",
];
const MOST_KINDS = 10000; // remembered; an operator's page stays open for weeks
const colours = new Map();
const longestFirst = (size) => edges([...size].sort((a, b) => b - a));
const kindOf = (box) => box.sku || longestFirst(box.laid);

function colourOf(box) {
  const kind = kindOf(box);
  if (!colours.has(kind)) {
    if (colours.size >= MOST_KINDS) colours.clear();
    colours.set(kind, PALETTE[colours.size % PALETTE.length]);
  }
  return colours.get(kind);
}

const swatch = (box) =>
  svg("svg", { class: "swatch", viewBox: "0 0 1 1" }, [
    svg("rect", { width: 1, height: 1, rx: 0.2, fill: colourOf(box) }),
  ]);

// The boxes of each kind, in the order in which the kinds first come.
function byKind(boxes) {
  const kinds = new Map();
  for (const box of boxes) {
    if (!kinds.has(kindOf(box))) kinds.set(kindOf(box), []);
    kinds.get(kindOf(box)).push(box);
  }
  return [...kinds.values()];
}

// What every view shares. Users' text enters the page only as text nodes, never as markup.

const plan = JSON.parse(document.getElementById("plan").textContent);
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

function terms(pairs) {
  const items = pairs.flatMap(([term, value]) => [html("dt", {}, [term]), html("dd", {}, [value])]);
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
const colours = new Map();
const longestFirst = (size) => edges([...size].sort((a, b) => b - a));
const kindOf = (box) => box.sku || longestFirst(box.laid);

function colourOf(box) {
  const kind = kindOf(box);
  if (!colours.has(kind)) colours.set(kind, PALETTE[colours.size % PALETTE.length]);
  return colours.get(kind);
}

const pointer = { x: 0, y: 0 };
addEventListener("pointermove", (event) => {
  Object.assign(pointer, { x: event.clientX, y: event.clientY });
  moveTip();
}, true);

function moveTip() {
  const tip = byId("tip");
  if (tip.hidden) return;
  tip.style.left = `${Math.max(0, Math.min(pointer.x + 16, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, Math.min(pointer.y + 16, innerHeight - tip.offsetHeight - 4))}px`;
}

function showTip(box) {
  const tip = byId("tip");
  tip.hidden = !box;
  if (!box) return;
  tip.replaceChildren(terms([
    ["Box", box.id],
    ...(box.sku ? [["SKU", box.sku]] : []),
    ["Step", box.step],
    ["Size", `${edges(box.laid)} mm${box.upright ? ", keep upright" : ""}`],
    ...(longestFirst(box.size) === longestFirst(box.laid) ? [] : [["Given", `${edges(box.size)} mm`]]),
    ["Corner", `${box.at.join(", ")} mm`],
    ["Weight", kg(box.weight)],
    ["Load", `about ${kg(box.load)} when finished`],
    ["Limit", box.maxLoad === null ? "none" : kg(box.maxLoad)],
  ]));
  moveTip();
}

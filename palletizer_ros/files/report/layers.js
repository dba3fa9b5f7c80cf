// Top views. Mixed boxes make no level layers, so a layer is a run of steps in which no box
// lies over another: one picture then shows them all, and the pictures follow the sequence.

const covers = (a, b) =>
  [0, 1].every((n) => a.at[n] < b.at[n] + b.laid[n] && b.at[n] < a.at[n] + a.laid[n]);

function layersOf(boxes) {
  const layers = [];
  for (const box of boxes) {
    const last = layers.at(-1);
    if (last && !last.some((other) => covers(box, other))) last.push(box);
    else layers.push([box]);
  }
  return layers;
}

// `low` and `high` bound the deck and every box, since boxes may hang over it.
function topView(pallet, { low, high }, layer, earlier) {
  const [length, width] = pallet.size;
  const margin = Math.max(length, width) / 18;
  const rectangle = ({ at, laid }, attributes) => svg("rect", {
    x: at[0], y: width - at[1] - laid[1], width: laid[0], height: laid[1], ...attributes,
  });
  const label = (x, y, size, text) => svg("text", { x, y: width - y, "font-size": size }, [text]);
  const shapes = layer.flatMap((box) => {
    const shape = rectangle(box, { class: "box", fill: colourOf(box) });
    shape.onpointerenter = () => showTip(box);
    shape.onpointerleave = () => showTip(null);
    const size = Math.min(margin, box.laid[1] * 0.7, 1.4 * box.laid[0] / `${box.step}`.length);
    return [shape, label(box.at[0] + box.laid[0] / 2, box.at[1] + box.laid[1] / 2, size, box.step)];
  });
  const [left, front] = [low[0] - margin, low[1] - margin];
  const [right, back] = [high[0] + margin / 4, high[1] + margin / 4];
  const viewBox = [left, width - back, right - left, back - front].join(" ");
  const deck = { at: [0, 0], laid: pallet.size };
  return svg("svg", { viewBox, role: "img", "aria-label": "Top view" }, [
    rectangle(deck, { class: "deck" }),
    ...earlier.map((box) => rectangle(box, { class: "earlier" })),
    ...shapes,
    rectangle(deck, { class: "rim" }),
    label(left + margin / 2, front + margin / 2, margin * 0.6, "0"),
    label(length - margin / 2, front + margin / 2, margin * 0.6, "x →"),
    label(left + margin / 2, width - margin / 2, margin * 0.6, "y ↑"),
  ]);
}

const MOST_EARLIER = 200; // boxes drawn in grey; those before them are nearly all hidden

// A column that no box of the pallet has a value for is left out.
const COLUMNS = [
  ["Step", (box) => box.step],
  ["Box", (box) => box.id],
  ["SKU", (box) => box.sku],
  ["Corner x, y, z (mm)", (box) => box.at.join(", ")],
  ["Size (mm)", (box) => edges(box.laid)],
  ["Weight", (box) => kg(box.weight)],
  ["Class", (box) => box.stackClass ?? ""],
  ["Stop", (box) => box.stop ?? ""],
  ["May point up", uprightEdges],
];

function layerViews(pallet) {
  const space = spaceOf([{ at: [0, 0, 0], laid: pallet.size }, ...pallet.boxes]);
  const columns = COLUMNS.filter(([, cell]) => pallet.boxes.some((box) => cell(box) !== ""));
  return layersOf(pallet.boxes).map((layer, index) => {
    const [first, last] = [layer[0].step, layer.at(-1).step];
    const steps = first === last ? `step ${first}` : `steps ${first} to ${last}`;
    const earlier = pallet.boxes.slice(Math.max(0, first - 1 - MOST_EARLIER), first - 1);
    return html("div", { class: "layer" }, [
      html("h3", {}, [`Layer ${index + 1}: ${steps}`]),
      topView(pallet, space, layer, earlier),
      table(
        columns.map(([heading]) => heading),
        layer.map((box) => columns.map(([, cell]) => cell(box))),
      ),
    ]);
  });
}

// A box's data, beside the pointer.

const EDGE_NAMES = { l: "length", w: "width", h: "height" };
const pointer = { x: 0, y: 0 };

addEventListener(
  "pointermove",
  (event) => {
    Object.assign(pointer, { x: event.clientX, y: event.clientY });
    moveTip();
  },
  true,
);

function moveTip() {
  const tip = byId("tip");
  if (tip.hidden) return;
  tip.style.left = `${Math.max(0, Math.min(pointer.x + 16, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, Math.min(pointer.y + 16, innerHeight - tip.offsetHeight - 4))}px`;
}

const uprightEdges = (box) =>
  [...box.uprightEdges].map((letter) => EDGE_NAMES[letter]).join(" or ");

function showTip(box) {
  const tip = byId("tip");
  tip.hidden = !box;
  if (!box) return;
  const isAsGiven = longestFirst(box.size) === longestFirst(box.laid) && !box.uprightEdges;
  tip.replaceChildren(
    terms([
      ["Box", box.id],
      ["SKU", box.sku],
      ["Step", box.step],
      ["Size", `${edges(box.laid)} mm${box.upright ? ", keep upright" : ""}`],
      ["Given", isAsGiven ? null : `${edges(box.size)} mm`],
      ["May point up", uprightEdges(box)],
      ["Corner", `${box.at.join(", ")} mm`],
      ["Overhang", box.overhang ? `${box.overhang} mm past the deck` : null],
      ["Weight", kg(box.weight)],
      ["Load", `about ${kg(box.load)} when finished`],
      ["Limit", box.maxLoad === null ? "none" : kg(box.maxLoad)],
      ["Stack class", box.stackClass],
      ["Stop", box.stop],
    ]),
  );
  moveTip();
}

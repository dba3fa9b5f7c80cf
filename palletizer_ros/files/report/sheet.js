// The sheet that travels with a pallet: what it is, and what is on it.

const total = (boxes) => boxes.reduce((sum, box) => sum + box.weight, 0);

function contents(pallet) {
  const hasStops = pallet.boxes.some((box) => box.stop !== null);
  const stops = (boxes) => [...new Set(boxes.map((box) => box.stop))]
    .filter((stop) => stop !== null).sort((a, b) => a - b).join(", ");
  return table(
    ["SKU", "Size (mm)", "Boxes", "Weight", ...(hasStops ? ["Stop"] : [])],
    byKind(pallet.boxes).map((boxes) => [
      html("span", {}, [swatch(boxes[0]), boxes[0].sku]),
      edges(boxes[0].size),
      boxes.length,
      kg(total(boxes)),
      ...(hasStops ? [stops(boxes)] : []),
    ]),
  );
}

for (const pallet of plan.pallets) {
  const canvas = html("canvas", { role: "img", "aria-label": "The stack" });
  const facts = terms([
    ...identity(pallet),
    ["Net weight", kg(pallet.weight)],
    ["Deck", `${edges(pallet.size.slice(0, 2))} mm`],
    ["Height", `${pallet.height} mm above the deck`],
    ["Overhang", overhangOf(pallet)],
  ]);
  document.body.append(html("section", { class: "label" }, [
    html("h1", {}, [nameOf(pallet)]),
    html("div", {}, [facts, canvas]),
    contents(pallet),
  ]));
  new StackView(canvas).show(pallet);
}
byId("print").onclick = () => print();

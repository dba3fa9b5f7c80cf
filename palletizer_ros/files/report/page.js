// Puts the views together.

const view = new StackView(byId("stack"), { margin: 36 }).makeTurnable();
const chosen = () => plan.pallets[byId("pallet").selectedIndex];

function figures(pallet) {
  const bridging = pallet.bridging === null
    ? null
    : `${percent(pallet.bridging)} of raised boxes rest on two or more`;
  return terms([
    ["Pallet", pallet.id],
    ...identity(pallet),
    ["Deck", `${edges(pallet.size.slice(0, 2))} mm`],
    ["Overhang", overhangOf(pallet)],
    ["Height", `${pallet.height} of ${pallet.size[2]} mm`],
    ["Mass", `${kg(pallet.weight)} of ${kg(pallet.maxWeight)}`],
    ["Fill", `${percent(pallet.fill)} of the space`],
    ["Density", `${percent(pallet.density)} up to the top`],
    ["Bridging", bridging],
    ["Centre of gravity", `${pallet.cog.map(Math.round).join(", ")} mm`],
  ]);
}

const legend = (pallet) => byKind(pallet.boxes).map((boxes) =>
  html("li", {}, [swatch(boxes[0]), `${kindOf(boxes[0])} (${boxes.length})`]));

function burdens(pallet) {
  const boxes = pallet.burdened.map((id) => pallet.boxes.find((box) => box.id === id));
  const rows = boxes.map((box) =>
    [box.step, box.id, box.sku, kg(box.weight), kg(box.load), (box.load / box.weight).toFixed(1)]);
  if (!rows.length) return [];
  return [html("div", { class: "burdens" }, [
    html("h3", {}, ["Boxes that carry most for their own weight"]),
    table(["Step", "Box", "SKU", "Weight", "Carries about", "Times its weight"], rows),
  ])];
}

function showStep() {
  const pallet = chosen();
  const count = Number(byId("step").value);
  const boxes = pallet.boxes.slice(0, count);
  const box = boxes.at(-1);
  const what = box ? `${box.id} at ${box.at.join(", ")} mm` : "the empty pallet";
  byId("current").textContent = `${count} of ${pallet.boxes.length}: ${what}`;
  view.show({
    size: pallet.size,
    boxes,
    later: pallet.boxes.slice(count),
    marked: count < pallet.boxes.length ? box : null,
    extras: (painter) => {
      markAxes(painter, pallet);
      markGravity(painter, pallet, boxes);
    },
  });
}

const drawn = new Set();

// A sheet is drawn when first needed, since an order may fill hundreds of pallets.
function drawSheet(index) {
  if (drawn.has(index)) return;
  drawn.add(index);
  const pallet = plan.pallets[index];
  const title = html("h2", {}, [`${nameOf(pallet)}, layer by layer`]);
  const parts = [title, figures(pallet), ...burdens(pallet), ...layerViews(pallet)];
  fill(byId("sheets").children[index], {}, parts);
}

function showPallet() {
  const pallet = chosen();
  const { selectedIndex } = byId("pallet");
  byId("figures").replaceChildren(figures(pallet));
  byId("rounds").replaceChildren(...(pallet.rounds.length ? [roundsPlot(pallet.rounds)] : []));
  byId("legend").replaceChildren(...legend(pallet));
  byId("step").max = pallet.boxes.length;
  byId("step").value = pallet.boxes.length;
  drawSheet(selectedIndex);
  for (const list of ["overview", "sheets"]) {
    [...byId(list).children].forEach((item, index) =>
      item.classList.toggle("chosen", index === selectedIndex));
  }
  showStep();
}

function showViewer() {
  byId("viewer").hidden = false;
  byId("chooser").hidden = plan.pallets.length === 1;
  for (const pallet of plan.pallets) {
    byId("pallet").append(html("option", {}, [nameOf(pallet)]));
    byId("sheets").append(html("section", { class: "sheet" }));
  }
  showOverview((index) => {
    byId("pallet").selectedIndex = index;
    showPallet();
    byId("viewer").scrollIntoView({ block: "nearest" });
  });
  byId("pallet").onchange = showPallet;
  byId("step").oninput = showStep;
  for (const name of ["pointermove", "pointerup"]) {
    byId("stack").addEventListener(name, (event) =>
      showTip(event.buttons ? null : view.boxAt(event)));
  }
  byId("stack").onpointerleave = (event) => event.pointerType === "touch" || showTip(null);
  addEventListener("scroll", () => showTip(null));
  addEventListener("beforeprint", () => plan.pallets.forEach((_, index) => drawSheet(index)));
  showPallet();
}

const placed = plan.pallets.reduce((sum, pallet) => sum + pallet.boxes.length, 0);
byId("summary").textContent =
  `${counted(placed, "box", "boxes")} on ${counted(plan.pallets.length, "pallet", "pallets")}, ` +
  `${plan.unplaced.length || "none"} left over`;
byId("unplaced").hidden = !plan.unplaced.length;
byId("unplaced").append(table(
  ["Box", "SKU", "Size (mm)", "Weight", "Reason"],
  plan.unplaced.map((box) => [box.id, box.sku, edges(box.size), kg(box.weight), box.reason]),
));
byId("rules").append(table(
  ["Rule", "Value", "Meaning"],
  plan.rules.map(([flag, value, unit, help]) => [flag, `${value} ${unit}`, help]),
));
if (plan.pallets.length) showViewer();

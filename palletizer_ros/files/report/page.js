// Puts the views together.

function figures(pallet) {
  return terms([
    ["Boxes", pallet.boxes.length],
    ["Deck", `${edges(pallet.size.slice(0, 2))} mm`],
    ["Height", `${pallet.height} of ${pallet.size[2]} mm`],
    ["Mass", `${kg(pallet.weight)} of ${kg(pallet.maxWeight)}`],
    ["Fill", `${percent(pallet.fill)} of the space`],
    ["Density", `${percent(pallet.density)} up to the top`],
    ...(pallet.bridging === null
      ? []
      : [["Bridging", `${percent(pallet.bridging)} of raised boxes rest on two or more`]]),
    ["Centre of gravity", `${pallet.cog.map(Math.round).join(", ")} mm`],
  ]);
}

function legend(pallet) {
  const kinds = new Map();
  for (const box of pallet.boxes) {
    kinds.set(kindOf(box), [colourOf(box), 1 + (kinds.get(kindOf(box))?.[1] ?? 0)]);
  }
  return [...kinds].map(([kind, [colour, count]]) => html("li", {}, [
    html("span", { class: "swatch", style: `background: ${colour}` }),
    `${kind} (${count})`,
  ]));
}

const chosen = () => plan.pallets[byId("pallet").selectedIndex];

function showStep() {
  const { boxes } = chosen();
  const count = Number(byId("step").value);
  const box = boxes[count - 1];
  const what = box ? `${box.id} at ${box.at.join(", ")} mm` : "the empty pallet";
  byId("current").textContent = `${count} of ${boxes.length}: ${what}`;
  return drawScene(chosen(), count);
}

const drawn = new Set();

// A sheet is drawn when first needed, since an order may fill hundreds of pallets.
function drawSheet(index) {
  if (drawn.has(index)) return;
  drawn.add(index);
  const pallet = plan.pallets[index];
  const title = html("h2", {}, [`Pallet ${index + 1} of ${plan.pallets.length}, layer by layer`]);
  fill(byId("sheets").children[index], {}, [title, figures(pallet), ...layerViews(pallet)]);
}

function showPallet() {
  const pallet = chosen();
  byId("figures").replaceChildren(figures(pallet));
  byId("legend").replaceChildren(...legend(pallet));
  byId("step").max = pallet.boxes.length;
  byId("step").value = pallet.boxes.length;
  drawSheet(byId("pallet").selectedIndex);
  [...byId("sheets").children].forEach((sheet, index) =>
    sheet.classList.toggle("chosen", index === byId("pallet").selectedIndex));
  return showStep();
}

async function showViewer() {
  byId("viewer").hidden = false;
  byId("chooser").hidden = plan.pallets.length === 1;
  plan.pallets.forEach((_, index) => {
    byId("pallet").append(html("option", {}, [`Pallet ${index + 1} of ${plan.pallets.length}`]));
    byId("sheets").append(html("section", { class: "sheet" }));
  });
  byId("pallet").onchange = showPallet;
  byId("step").oninput = showStep;
  addEventListener("beforeprint", () => plan.pallets.forEach((_, index) => drawSheet(index)));
  const scene = await showPallet();
  // A mesh with a colour to each face reports the triangle under the pointer.
  scene.on("plotly_hover", ({ points: [point] }) =>
    showTip(chosen().boxes[Math.floor(point.pointNumber / (2 * FACES.length))]));
  scene.on("plotly_unhover", () => showTip(null));
  scene.onpointerleave = () => showTip(null);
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

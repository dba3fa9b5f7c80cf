// From a file to a running order: read it, plan it, look at it, start it.

const MAX_FILE = 5_000_000; // bytes, as the server has it
const MOST_PLANNED = 24; // pallets drawn
const MOST_REMARKS = 10;

let drafting = new AbortController();

const showDraft = (...parts) => byId("draft").replaceChildren(...parts);
const panel = (...parts) => html("div", { class: "panel" }, parts);

// Runs one step, in place of any that is under way.
async function draft(doing, step) {
  drafting.abort();
  const { signal } = (drafting = new AbortController());
  const cancel = () => {
    drafting.abort();
    showDraft();
  };
  showDraft(panel(html("h2", {}, [doing]), html("progress"), button("Cancel", cancel)));
  try {
    await step(signal);
  } catch (refusal) {
    if (signal.aborted) return;
    showDraft(
      panel(html("h2", {}, ["This order cannot be used"]), paragraph(refusal.message, "error")),
    );
  }
}

const readFile = (file) =>
  draft(`Reading ${file.name}…`, async (signal) => {
    if (file.size > MAX_FILE) throw new Error(`${file.name} is over the limit of 5 MB.`);
    const orders = await call(
      "POST",
      `order-files?name=${encodeURIComponent(file.name)}`,
      file,
      signal,
    );
    if (orders.length === 1) return planOrder(orders[0]);
    const choices = orders.map((order) => [
      `${order.id} (${counted(order.boxes.length, "box", "boxes")})`,
      () => planOrder(order),
    ]);
    showDraft(
      panel(
        html("h2", {}, [`${file.name} holds ${orders.length} orders. Which one?`]),
        html("div", { class: "buttons" }, buttons(choices)),
      ),
    );
  });

const planOrder = (order) =>
  draft(`Planning ${order.id}…`, async (signal) =>
    showPlan(order, await call("POST", "plans", { boxes: order.boxes }, signal)),
  );

function plannedPallet(load, index) {
  const title = `Pallet ${index + 1}`;
  return panel(
    html("h2", {}, [title]),
    stillPicture(sceneOf(load)),
    loadFigures(load, load.boxes.length),
  );
}

function showPlan(order, { pallets, unplaced, note, plan }) {
  const count = order.boxes.length - unplaced.length;
  const remarks = [
    ...unplaced.map(({ id, reason }) => `Box ${id} is left out: ${reason}`),
    ...order.warnings,
    ...(note ? [note] : []),
  ];
  const untold = remarks.splice(MOST_REMARKS).length;
  const name = html("input", { value: order.id, maxlength: 60 });
  const source = html("select", {}, [
    html("option", {}, ["I feed them in the plan's order"]),
    html("option", {}, ["The scanner announces each"]),
  ]);
  const start = button(
    "Start this order",
    () => startOrder(name.value.trim() || order.id, plan, source.selectedIndex === 0),
    "primary",
  );
  start.disabled = !count;
  const summary = `${counted(count, "box", "boxes")} on ${counted(pallets.length, "pallet", "pallets")}`;
  const undrawn = pallets.length - MOST_PLANNED;
  showDraft(
    panel(
      html("h2", {}, [unplaced.length ? `${summary}, ${unplaced.length} left out` : summary]),
      ...[...remarks, ...(untold ? [`And ${untold} more.`] : [])].map((text) =>
        paragraph(text, "warning"),
      ),
    ),
    html("div", { class: "panel start" }, [
      html("label", {}, ["The order's name", name]),
      html("label", {}, ["How the boxes come", source]),
      start,
    ]),
    html("div", { class: "pallets" }, pallets.slice(0, MOST_PLANNED).map(plannedPallet)),
    ...(undrawn > 0 ? [paragraph(`And ${undrawn} more pallets.`, "soft")] : []),
  );
}

const startOrder = (id, plan, queue) =>
  confirmFirst({
    title: `Start order ${id}?`,
    text: queue
      ? "Its boxes join the queue now. They must reach the arm in the order of that queue."
      : "Each box is stacked when the scanner announces it with this order's name.",
    warning: STARTS_ARM,
    yes: "Start",
    act: async () => {
      // Two files often number their boxes alike, and no scanner needs to know these ids.
      const id_prefix = queue ? `${id}:` : "";
      const { order, added } = await send("POST", "orders", { id, plan, queue, id_prefix });
      if (queue) await send("POST", "orders/close", { id });
      if (!added && order.status !== "open") {
        return { note: `Order ${id} was started before. To build it again, give it another name` };
      }
      showDraft();
      location.hash = "#cell";
    },
  });

byId("browse").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  const [file] = target.files;
  target.value = ""; // so that the same file can be chosen again
  if (file) readFile(file);
};

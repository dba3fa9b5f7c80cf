// Taking a box off a pallet or the conveyor.

const MOST_LISTED = 40;

function removeBox(id) {
  const station = connection.state.stations.find(({ boxes }) => boxes.some((box) => box.id === id));
  const parts = [];
  if (station) {
    const scene = sceneOf(station);
    const boxes = scene.boxes.filter((box) => box.id !== id);
    parts.push(stillPicture({ ...scene, boxes, next: scene.boxes.find((box) => box.id === id) }));
  }
  confirmChange({
    title: `Has box ${id} been taken off ${station ? station.pallet_id : "the conveyor"}?`,
    parts,
    yes: "Yes, remove it",
    path: "boxes/remove",
    body: { id },
  });
}

// The list stands still while it is open, so that no row moves under a finger.
async function chooseBoxToRemove() {
  const { stations, queue } = await send("GET", "state");
  const found = [
    ...stations.flatMap(({ boxes, station }) =>
      boxes.map((box, n) => ({ box, where: `station ${station}`, rank: boxes.length - n })),
    ),
    ...queue.map((box, n) => ({ box, where: "conveyor", rank: n + 1 })),
  ].sort((a, b) => a.rank - b.rank);
  const search = html("input", { type: "search", placeholder: "Type or scan a box's id or SKU" });
  const list = html("div", { class: "list" });
  const row = ({ box, where }) =>
    fill(
      button(swatch(drawable(box)), () => removeBox(box.id)),
      {},
      [box.id, html("small", {}, [[box.sku, where].filter(Boolean).join(" · ")])],
    );
  search.oninput = () => {
    const wanted = search.value.trim().toLowerCase();
    const rows = found.filter(({ box }) => `${box.id} ${box.sku}`.toLowerCase().includes(wanted));
    const more = rows.length - MOST_LISTED;
    list.replaceChildren(...rows.slice(0, MOST_LISTED).map(row));
    if (more > 0) list.append(paragraph(`And ${more} more: search for yours.`, "soft"));
    if (!rows.length) list.append(paragraph("There is no such box in the cell.", "soft"));
  };
  search.oninput();
  return () => openDialog("Which box?", [search, list], []);
}

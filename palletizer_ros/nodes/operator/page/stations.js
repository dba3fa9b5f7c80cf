// A card for each station, with its stack in 3D.

const stationCards = [];

function newCard(number) {
  const card = {
    ...picture(`The stack at station ${number}`),
    head: html("div", { class: "row" }),
    figures: html("div"),
    buttons: html("div", { class: "buttons" }),
  };
  const parts = [card.head, card.frame, card.figures, card.buttons];
  card.node = html("section", { class: "panel station" }, parts);
  byId("stations").append(card.node);
  return card;
}

function tagOf({ in_service, full, next }) {
  if (!in_service) return ["Out of service", ""];
  if (next) return ["Next box", "next"];
  return full ? ["Change pallet", "full"] : null;
}

function showStation(card, station) {
  const { station: number, pallet_id, order_id, boxes, full, finished } = station;
  const tag = tagOf(station);
  refresh(card.head, [pallet_id, order_id, tag], () => [
    html("div", {}, [
      html("h2", {}, [`Station ${number}`]),
      paragraph(order_id ? `${pallet_id} · ${orderName(order_id)}` : pallet_id, "soft"),
    ]),
    ...(tag ? [html("span", { class: `tag ${tag[1]}` }, [tag[0]])] : []),
  ]);
  if (hasChanged(card.frame, [station.size_mm, boxes, station.next])) {
    card.view.show(sceneOf(station));
    card.figures.replaceChildren(loadFigures(station, boxes.length));
  }
  const mayFinish = boxes.length > 0 && !finished;
  refresh(card.buttons, [mayFinish, full], () => {
    const finish = button("Finish pallet", () => finishPallet(stationAt(number)));
    finish.disabled = !mayFinish;
    return [
      finish,
      button("Change pallet", () => changePallet(stationAt(number)), full ? "primary" : ""),
      button("More…", () => showMore(number)),
    ];
  });
}

function showStations({ stations }) {
  for (const card of stationCards.splice(stations.length)) card.node.remove();
  stations.forEach((station, number) =>
    showStation((stationCards[number] ??= newCard(number)), station),
  );
}

// The finished pallets.

function finishedPallet(pallet) {
  const link = (label, paper) =>
    html(
      "a",
      { class: "button", href: `api/pallets/${pallet.number}/${paper}`, target: "_blank" },
      [label],
    );
  const facts = [
    pallet.order_id && orderName(pallet.order_id),
    pallet.finished && when(pallet.finished),
    pallet.in_cell && `still at station ${pallet.station}`,
  ];
  return html("div", { class: "panel finished" }, [
    html("div", {}, [
      html("h2", {}, [pallet.id]),
      paragraph(facts.filter(Boolean).join(" · "), "soft"),
    ]),
    loadFigures(pallet, pallet.boxes, ["Gross", pallet.gross_weight_kg]),
    html("div", { class: "buttons" }, [link("Report", "report"), link("Sheet to print", "sheet")]),
  ]);
}

async function showFinished({ pallets_finished, stations }) {
  const list = byId("view-finished");
  const news = [connection.isLive, pallets_finished, stations.map((each) => each.pallet_number)];
  if (list.hidden || !hasChanged(list, news) || !connection.isLive) return;
  try {
    const pallets = await send("GET", "pallets");
    list.replaceChildren(...pallets.map(finishedPallet));
    if (!pallets.length) list.append(panel(html("h2", {}, ["No pallet is finished yet"])));
  } catch (refusal) {
    hasChanged(list, null); // so that the next state asks again
    list.replaceChildren(paragraph(sentence(refusal.message), "error"));
  }
}

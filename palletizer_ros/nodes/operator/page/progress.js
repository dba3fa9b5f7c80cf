// Beside the stations: the pace, the orders and the queue.

const MOST_WAITING = 4; // boxes shown

function orderLine({ expected, placed, waiting, status, missing, extra }) {
  return [
    expected ? `${placed} of ${expected} placed` : `${placed} placed`,
    ...(waiting ? [`${waiting} waiting`] : []),
    ...(status === "closed" ? ["done"] : []),
    ...(status === "closed" && missing ? [`${missing} missing`] : []),
    ...(status === "closed" && extra ? [`${extra} extra`] : []),
  ].join(", ");
}

function showOrders({ orders }) {
  const done = orders.filter(({ status }) => status === "closed");
  const shown = [...orders.filter((order) => !done.includes(order)), ...done.slice(-1)];
  byId("orders").hidden = !shown.length;
  refresh(
    byId("orders"),
    shown.map(({ id, status }) => [id, status]),
    () => [
      html(
        "ul",
        {},
        shown.map(({ id, status }) =>
          html("li", { class: "row" }, [
            html("div", {}, [
              html("h2", {}, [orderName(id)]),
              html("progress"),
              paragraph("", "soft"),
            ]),
            ...(status === "open" && id ? [button("Close…", () => closeOrder(id))] : []),
          ]),
        ),
      ),
    ],
  );
  byId("orders")
    .querySelectorAll("li")
    .forEach((item, n) => {
      const { expected, placed, waiting } = shown[n];
      fill(
        item.querySelector("progress"),
        { max: expected || placed + waiting || 1, value: placed },
        [],
      );
      item.querySelector("p").textContent = orderLine(shown[n]);
    });
}

function showQueue({ queue, queue_length }) {
  const [shown, next] = [queue.slice(0, MOST_WAITING), nextBox()?.id];
  const more = queue_length - shown.length;
  refresh(byId("queue"), [shown, more, next], () => [
    html("h2", {}, [
      queue_length ? `${counted(queue_length, "box", "boxes")} waiting` : "No box waits",
    ]),
    html(
      "ol",
      {},
      shown.map((box) =>
        html("li", {}, [
          swatch(drawable(box)),
          html("span", {}, [
            box.id === next ? html("b", {}, [box.id]) : box.id,
            html("small", {}, [` ${box.sku || edges(box.size_mm.map(Math.round))}`]),
          ]),
        ]),
      ),
    ),
    ...(more ? [paragraph(`and ${more} more`, "soft")] : []),
  ]);
}

function showProgress(state) {
  const pace = [
    ["Boxes an hour", state.boxes_per_hour],
    ["Pallets done", state.pallets_finished],
  ];
  refresh(byId("pace"), pace, () => [figures(pace)]);
  showOrders(state);
  showQueue(state);
}

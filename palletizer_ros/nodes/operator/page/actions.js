// What an operator can do. Each names the pallet, box or stop that was on the screen, so an answer
// that comes late cannot land on another.

const WHEREABOUTS = {
  placed: ["On its place", "lies square on the place that is marked in pink"],
  returned: ["Back on the conveyor", "is back where the arm picks it up"],
  lost: ["Taken away", "has left the cell"],
};

const stationAt = (number) => connection.state.stations[number];
const nextBox = () => connection.state.stations.find((station) => station.next)?.next;
const isArmWorking = ({ arm } = connection.state) =>
  Boolean(arm?.online && arm.stage && !arm.stopped);

const pause = () => perform(() => send("PUT", "paused", { paused: true }));

const resume = () =>
  confirmFirst({
    title: "Resume stacking?",
    warning: STARTS_ARM,
    yes: "Resume",
    act: () => send("PUT", "paused", { paused: false }),
  });

// For a change that may have to take back the place that the arm was given.
function confirmChange({ path, body, ...question }) {
  const withdraw = () =>
    confirmFirst({
      title: "Is the arm standing still?",
      text: "It has been given a place for its next box. That place must be taken back.",
      warning: "If the arm goes on to the old place, it may hit something.",
      yes: "It stands still",
      act: () => send("POST", path, { ...body, withdraw: true }),
    });
  const pauseFirst = () =>
    openDialog(
      "The arm is at work",
      [paragraph("Nothing was changed. Pause, wait until the box is put down, and try again.")],
      connection.state.paused ? [] : [["Pause after this box", pause, "primary"]],
      "Close",
    );
  confirmFirst({
    ...question,
    warning: STARTS_ARM,
    act: () => send("POST", path, body),
    refused: ({ cause }) => ({ outstanding: withdraw, arm_working: pauseFirst })[cause],
  });
}

const changePallet = ({ station, pallet_id, pallet_number }) =>
  confirmChange({
    title: `Is an empty pallet at station ${station}?`,
    text: `Answer only once ${pallet_id} has been taken away, and the empty one is in its place.`,
    yes: "Yes, it is changed",
    path: `stations/${station}/change`,
    body: { pallet_number },
  });

const finishPallet = ({ station, pallet_id, pallet_number }) =>
  confirmFirst({
    title: `Finish ${pallet_id}?`,
    text: "It gets no more boxes, though it has room. A box that is on its way still goes on it.",
    warning: connection.state.auto_change_pallet ? STARTS_ARM : "",
    yes: "Finish it",
    act: () => send("POST", `stations/${station}/finish`, { pallet_number }),
  });

const setService = ({ station }, in_service) =>
  confirmFirst({
    title: in_service ? `Use station ${station} again?` : `Take station ${station} out of service?`,
    text: in_service ? "" : "It gets no more boxes. This does not keep the arm away from it.",
    warning: STARTS_ARM,
    yes: in_service ? "Use it" : "Take it out",
    act: () => send("PUT", `stations/${station}/service`, { in_service }),
  });

function showTally({ order, missing, extra }) {
  const names = (boxes) =>
    boxes
      .slice(0, 20)
      .map((box) => box.id || box.sku)
      .join(", ");
  const lines = [
    ["Missing", missing],
    ["Not on the list", extra],
  ]
    .filter(([, boxes]) => boxes.length)
    .map(([what, boxes]) =>
      paragraph(`${what} (${boxes.length}): ${names(boxes)}${boxes.length > 20 ? ", …" : ""}`),
    );
  if (lines.length) tell(`${orderName(order.id)}: closed`, ...lines);
  else byId("dialog").close();
}

const closeOrder = (id) =>
  confirmFirst({
    title: id ? `Close order ${id}?` : "Finish the boxes with no order?",
    text: "No more of its boxes will come. Those that wait are stacked, then its pallets finished.",
    warning: STARTS_ARM,
    yes: "Close it",
    act: async () => {
      const tally = await send("POST", "orders/close", { id });
      return () => showTally(tally);
    },
  });

function pictureOfNext(id) {
  const station = connection.state.stations.find(({ next }) => next?.id === id);
  return station ? [stillPicture(sceneOf(station))] : [];
}

function stillPicture(scene) {
  const { view, frame } = picture("Where the box is");
  view.show(scene);
  return frame;
}

// The three answers to "Where is the box?". `tellCell` is given the outcome.
const whereChoices = (id, warning, tellCell) =>
  Object.entries(WHEREABOUTS).map(([outcome, [label, meaning]]) => [
    label,
    () =>
      confirmFirst({
        title: `Box ${id} ${meaning}?`,
        parts: outcome === "placed" ? pictureOfNext(id) : [],
        warning,
        yes: warning === OPENS_GRIPPER ? "Open the gripper and go on" : "Yes, go on",
        act: () => tellCell(outcome),
      }),
  ]);

const recover = (alarm, outcome) => send("POST", "arm/recover", { alarm: alarm.key, outcome });
const confirmBox = ({ id, decision }, outcome) =>
  send("POST", "boxes/confirm", { id, decision, outcome });
const confirmChoices = (box) =>
  whereChoices(box.id, STARTS_ARM, (outcome) => confirmBox(box, outcome));

const goOn = (alarm) =>
  confirmFirst({
    title: "Start the arm again?",
    warning: STARTS_ARM,
    yes: "Start the arm",
    act: () => recover(alarm),
  });

const giveUp = (alarm) =>
  confirmFirst({
    title: `Box ${alarm.box_id} has left the cell?`,
    warning: STARTS_ARM,
    yes: "Yes, go on",
    act: () => recover(alarm, "lost"),
  });

const haltArm = (box_id) =>
  confirmFirst({
    title: "Halt the arm where it is?",
    text: "It keeps hold of its box. You will then be asked how to go on.",
    warning: "This is not a safety stop.",
    yes: "Halt the arm",
    act: () => send("POST", "arm/halt", { box_id }),
  });

function showMore(number) {
  const station = stationAt(number);
  const { next, in_service } = station;
  const choices = [
    [in_service ? "Take out of service" : "Use it again", () => setService(station, !in_service)],
  ];
  if (next && !isArmWorking() && !connection.state.arm?.stopped) {
    const ask = () => openDialog(`Where is box ${next.id}?`, [], confirmChoices(next));
    choices.push([`Say where box ${next.id} is`, ask]);
  }
  openDialog(`Station ${number}`, [], choices);
}

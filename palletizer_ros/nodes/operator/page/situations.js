// What each alarm means to a person, and what can be done about it.
//
// A situation has a `line`, and may have `advice` and `choices`. Its `tone` is "stopped" unless it
// says otherwise. One that `mayBeDismissed` can be hidden when it is only a notice.

const TECHNICIAN = "Call a technician.";

const STAGES = {
  plan: "Finding a way for",
  approach: "Fetching",
  descend: "Fetching",
  grip: "Gripping",
  lift: "Carrying",
  carry: "Carrying",
  lower: "Putting down",
  release: "Putting down",
  retreat: "Has put down",
  locate: "Has put down",
};

const changeChoice = (station) => [
  `Pallet at station ${station.station} is changed`,
  () => changePallet(station),
];
const removeChoices = ({ box_id }) =>
  box_id ? [[`Remove box ${box_id}`, () => removeBox(box_id)]] : [];

// What recover_arm needs decides the buttons, whatever the alarm is called.
function armChoices(alarm, { arm }) {
  if (!arm.needs_outcome) {
    const retry = [
      alarm.code === "failures" ? "Try again" : "Start the arm again",
      () => goOn(alarm),
    ];
    const isWaiting = alarm.code === "failures" && nextBox()?.id === alarm.box_id;
    return isWaiting
      ? [retry, [`Box ${alarm.box_id} is taken away`, () => giveUp(alarm)]]
      : [retry];
  }
  const place = nextBox();
  return whereChoices(alarm.box_id, OPENS_GRIPPER, async (outcome) => {
    // The place on the screen is then a newer one than the arm's, and the planner must hear first.
    if (outcome === "placed" && place?.id === alarm.box_id && place.decision !== alarm.decision) {
      await confirmBox(place, outcome);
    }
    return recover(alarm, outcome);
  });
}

const whereIs = (why, what) => (alarm, state) => ({
  line: `${why} Where is box ${alarm.box_id}?`,
  advice: what,
  cause: alarm.text,
  choices: armChoices(alarm, state),
});

const SITUATIONS = {
  box_in_hand: whereIs(
    "The arm has stopped.",
    "Make the cell safe, take the box from the gripper and put it down. Then say where it is.",
  ),
  not_confirmed: whereIs(
    "A box is not as planned.",
    "Make the cell safe. Push the box onto its marked place, or take it off. Then say where it is.",
  ),
  withdrawn: whereIs(
    "The plan has changed.",
    "Its old place no longer holds. Make the cell safe, move the box, and say where it is now.",
  ),
  failures: (alarm, state) => ({
    line: `The arm keeps failing, last with box ${alarm.box_id}`,
    advice: "Make the cell safe. Look at the box and the gripper, and for anything in the way.",
    cause: alarm.text,
    choices: armChoices(alarm, state),
  }),
  cancelled: (alarm, state) => ({
    line: "The arm was halted",
    advice: "It stays still until you start it again.",
    choices: armChoices(alarm, state),
  }),
  safety_stop: (alarm, state) =>
    state.arm.needs_outcome
      ? whereIs(
          "The robot has made a safety stop.",
          "Leave it stopped. Take the box from the gripper, put it down, and say where it is.",
        )(alarm, state)
      : {
          line: "The robot has made a safety stop",
          advice:
            "Remove the cause, and end the stop at the robot's own panel. " +
            "The arm stays still until you start it here.",
          cause: alarm.text,
          choices: armChoices(alarm, state),
        },
  not_ready: ({ text }) => ({
    tone: "act",
    line: "The arm is not ready",
    advice: "It starts by itself once it is. If this lasts, call a technician.",
    cause: text,
  }),
  arm_silent: () => ({
    line: "The arm's program does not answer",
    advice: `${TECHNICIAN} It must be started again, and the arm may then move.`,
  }),
  change_pallet: (alarm) => {
    const station = stationAt(alarm.station);
    return {
      tone: "act",
      line: `Change the pallet at station ${alarm.station}`,
      advice: `Take ${station.pallet_id} away, and put an empty pallet in its place.`,
      choices: [changeChoice(station), ...(alarm.stops_line ? removeChoices(alarm) : [])],
    };
  },
  no_station: (alarm, { stations }) => ({
    tone: "act",
    line: `Box ${alarm.box_id} is of another order, and has no pallet`,
    advice: "Change a pallet, close an order that is done, or take the box off the conveyor.",
    choices: [
      ...(alarm.station === null ? [] : [changeChoice(stations[alarm.station])]),
      ...[...new Set(stations.map((station) => station.order_id))]
        .filter((id) => id && id !== alarm.order_id)
        .map((id) => [`Close order ${id}`, () => closeOrder(id)]),
      ...removeChoices(alarm),
    ],
  }),
  out_of_service: (alarm) => ({
    tone: "act",
    line: `Station ${alarm.station} is out of service`,
    advice: alarm.stops_line ? "The next box can go nowhere else." : "",
    choices: [[`Use station ${alarm.station} again`, () => setService(alarm, true)]],
  }),
  paused: () => ({
    tone: "act",
    line: nextBox() ? `Pausing after box ${nextBox().id}` : "Paused",
    advice: "This is not a safety stop. Make the cell safe before you go in.",
  }),
  stalled: ({ box_id: id, decision }) =>
    isArmWorking()
      ? {
          line: `The arm is taking too long with box ${id}`,
          advice: "Look at it. If it is stuck, halt it.",
          choices: [["Halt the arm", () => haltArm(id)]],
        }
      : {
          line: `The arm has not reported back. Where is box ${id}?`,
          advice: "Stop the arm and make the cell safe. Then say where the box is.",
          choices: confirmChoices({ id, decision }),
        },
  queue_full: () => ({
    tone: "act",
    line: "Too many boxes are waiting",
    advice: "Stop the conveyor. A box that was refused must be scanned again.",
  }),
  box_warning: (alarm) => ({
    line: `Look at box ${alarm.box_id}`,
    cause: alarm.text,
    choices: removeChoices(alarm),
    mayBeDismissed: true,
  }),
  plan_not_saved: ({ text }) => ({
    line: "Finished pallets are not being saved",
    advice: TECHNICIAN,
    cause: text,
  }),
  rival_planner: () => ({
    line: "Two planners are running, so this picture may be wrong",
    advice: `Stop the arm. ${TECHNICIAN}`,
  }),
};

// A later release of the cell may raise an alarm that this page does not know.
const situationOf = (alarm, state) => ({
  tone: "stopped",
  key: alarm.key,
  ...(Object.hasOwn(SITUATIONS, alarm.code)
    ? SITUATIONS[alarm.code](alarm, state)
    : { line: sentence(alarm.text) }),
});

const REJECTED = {
  queue_full: "Stop the conveyor, and scan it again later.",
  never_fits: "It is too large or too heavy for this cell. Take it off the conveyor.",
};

const rejectionOf = ({ key, id, cause, reason }) => ({
  key,
  line: `Box ${id} will not be stacked`,
  advice: REJECTED[cause] ?? "Take it off the conveyor.",
  cause: reason,
  mayBeDismissed: true,
});

function activityOf({ arm, stations, queue_length }) {
  const station = stations.find(({ next }) => next);
  if (!station) {
    return queue_length
      ? { tone: "working", line: "Choosing a place for the next box" }
      : {
          tone: "idle",
          line: "Waiting for boxes",
          advice: "The arm starts by itself when one comes.",
        };
  }
  const { id, sku } = station.next;
  const doing = arm?.box_id === id && STAGES[arm.stage];
  return {
    tone: "working",
    line: `Stacking box ${id} at station ${station.station}`,
    advice: doing ? `${doing} ${sku || "the box"}.` : "Waiting for the arm.",
  };
}

function staleness({ state, isOpen, needsToken, lastLive }) {
  const since = lastLive ? `This picture is old: from ${lastLive.toLocaleTimeString()}. ` : "";
  if (needsToken) {
    return {
      tone: "stale",
      line: "This cell needs its access key",
      choices: [["Enter the key", askForToken]],
    };
  }
  if (!isOpen) {
    return {
      tone: "stale",
      line: "No connection to the cell",
      advice: `${since}The arm may still be moving. Trying again by itself.`,
    };
  }
  return {
    tone: "stale",
    line: state.stations.length ? "The planner has stopped" : "Waiting for the planner",
    advice: `${since}If this lasts, call a technician to start it. It goes on where it was.`,
  };
}

function askForToken() {
  const key = html("input", { type: "password", autocomplete: "current-password" });
  confirmFirst({
    title: "Access key",
    parts: [html("label", {}, ["Ask whoever set up this cell.", key])],
    yes: "Connect",
    act: async () => {
      keepToken(key.value.trim().replace(/[^\w.~+/=-]/g, ""));
      await send("GET", "state?queue_limit=0").catch((refusal) => {
        throw refusal.cause === "token" ? new Error("That is not this cell's key") : refusal;
      });
    },
  });
}

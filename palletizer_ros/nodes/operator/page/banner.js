// The one line that says what the cell is doing, and the notices under it.

const MOST_NOTICES = 3;
const MOST_DISMISSED = 500;

// Kept by the browser, since it says only what this screen's operator has seen.
const dismissed = new Set(JSON.parse(localStorage.getItem("dismissed") ?? "[]"));

function dismiss(key) {
  dismissed.add(key);
  localStorage.setItem("dismissed", JSON.stringify([...dismissed].slice(-MOST_DISMISSED)));
  showBanner();
}

// The situation for the line, and the others.
function situations() {
  if (!connection.isLive) return [staleness(connection), []];
  const { state } = connection;
  // A stopped arm leaves its box outstanding, and only the arm's question may settle that box.
  const isArmOut = state.arm && (state.arm.stopped || !state.arm.online);
  const alarms = state.alarms.filter(({ code }) => !(isArmOut && code === "stalled"));
  const first =
    alarms.find(({ stops_line, code }) => stops_line && code !== "paused") ??
    alarms.find(({ code }) => code === "paused");
  const others = [
    ...alarms.filter((alarm) => alarm !== first).map((alarm) => situationOf(alarm, state)),
    ...state.rejections.map(rejectionOf),
  ].filter(({ key }) => !dismissed.has(key));
  others.sort((a, b) => Boolean(a.mayBeDismissed) - Boolean(b.mayBeDismissed));
  return [first ? situationOf(first, state) : activityOf(state), others];
}

const causeOf = ({ cause }) => (cause ? [html("br"), html("small", {}, [sentence(cause)])] : []);

function notice(situation) {
  const { key, line, advice = "", choices = [], mayBeDismissed } = situation;
  const seen = mayBeDismissed ? [["OK", () => dismiss(key)]] : [];
  return html("li", {}, [
    html("p", {}, [
      html("b", {}, [/[.?]$/.test(line) ? line : `${line}.`]),
      ` ${advice}`,
      ...causeOf(situation),
    ]),
    html("div", { class: "buttons" }, buttons([...choices, ...seen])),
  ]);
}

function showBanner() {
  const [first, others] = situations();
  const { line, advice = "", choices = [] } = first;
  byId("banner").className = first.tone;
  refresh(byId("line"), line, () => [line]);
  refresh(byId("advice"), [advice, first.cause], () => [advice, ...causeOf(first)]);
  const place = connection.isLive && connection.state.arm?.stopped ? nextBox()?.decision : null;
  refresh(byId("choices"), [first.key, choices, place], () => buttons(choices));

  const isPaused = Boolean(connection.state?.paused);
  refresh(byId("pause"), isPaused, () => [
    isPaused ? button("Resume", resume, "primary") : button("Pause after this box", pause),
  ]);

  const shown = others.slice(0, MOST_NOTICES);
  const more = others.length - shown.length;
  refresh(byId("notices"), [shown, more], () => [
    ...shown.map(notice),
    ...(more ? [html("li", {}, [`And ${counted(more, "more notice", "more notices")}.`])] : []),
  ]);
}

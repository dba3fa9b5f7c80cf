// One question at a time, over the page.

const DOUBLE_TAP = 500; // ms in which a new dialog takes no answer, or a bounce would give it
const PATIENCE = 45000; // ms for an action; the server gives up before that

const STARTS_ARM = "The arm may start moving at once. Make sure that nobody is in the cell.";
const OPENS_GRIPPER =
  "The gripper will open, and then the arm starts moving. " +
  "Make sure that it holds no box, and that nobody is in the cell.";

function openDialog(title, parts, choices, leave = "Cancel") {
  const dialog = byId("dialog");
  const cancel = button(leave, () => dialog.close());
  const answers = buttons(choices);
  dialog.replaceChildren(
    html("h2", {}, [title]),
    ...parts,
    html("div", { class: "buttons" }, [cancel, ...answers]),
  );
  for (const answer of answers) answer.disabled = true;
  setTimeout(() => answers.forEach((answer) => (answer.disabled = false)), DOUBLE_TAP);
  if (!dialog.open) dialog.showModal();
  cancel.focus({ preventScroll: true });
}

const tell = (title, ...parts) => openDialog(title, parts, [], "Close");
const send = (method, path, body) => call(method, path, body, AbortSignal.timeout(PATIENCE));

// `act` may return a function that goes on with another dialog. So may `refused`, for a refusal.
async function perform(act, refused = () => null) {
  const dialog = byId("dialog");
  const asked = dialog.firstChild;
  for (const each of dialog.querySelectorAll("button")) each.disabled = true;
  try {
    const outcome = await act();
    if (typeof outcome === "function") outcome();
    else if (outcome?.note) tell("Please note", paragraph(sentence(outcome.note)));
    else if (dialog.firstChild === asked) dialog.close();
  } catch (refusal) {
    const again = ["Try again", () => perform(act, refused), "primary"];
    const mayPass = ["offline", "no_answer", "not_running"].includes(refusal.cause);
    const goOn = refused(refusal);
    if (goOn) return goOn();
    // The question and its warning stay in sight, since trying again answers it.
    const warnings = mayPass ? [...dialog.querySelectorAll(".warning")] : [];
    const parts = [paragraph(sentence(refusal.message), "error"), ...warnings];
    openDialog("That did not work", parts, mayPass ? [again] : [], "Close");
  }
}

function confirmFirst({ title, text, parts = [], warning, yes, act, refused }) {
  openDialog(
    title,
    [
      ...(text ? [paragraph(text)] : []),
      ...parts,
      ...(warning ? [paragraph(warning, "warning")] : []),
    ],
    [[yes, () => perform(act, refused), warning === OPENS_GRIPPER ? "danger" : "primary"]],
  );
}

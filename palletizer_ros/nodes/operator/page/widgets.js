// Small parts of the page.

function button(label, onclick, kind = "") {
  const node = html("button", { type: "button", class: kind }, [label]);
  node.onclick = onclick;
  return node;
}

const buttons = (choices) => choices.map(([label, onclick, kind]) => button(label, onclick, kind));
const paragraph = (text, kind = "") => html("p", { class: kind }, [text]);
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, ".");
const orderName = (id) => (id ? `Order ${id}` : "Boxes with no order");

const figures = (pairs) =>
  html(
    "dl",
    { class: "figures" },
    pairs.map(([term, value]) =>
      html("div", {}, [html("dt", {}, [term]), html("dd", {}, [value])]),
    ),
  );

const loadFigures = (load, count, weight = ["Weight", load.weight_kg]) =>
  figures([
    ["Boxes", count],
    ["Fill", `${Math.round(100 * load.fill)}%`],
    ["Height", `${(load.height_mm / 1000).toFixed(2)} m`],
    [weight[0], `${Math.round(weight[1])} kg`],
  ]);

// A box and a load of the API, as the drawing code takes them.
const drawable = (box) => box && { ...box, at: box.position_mm, laid: box.size_mm };
const sceneOf = (load) => ({
  size: load.size_mm,
  boxes: load.boxes.map(drawable),
  next: drawable(load.next),
});

function picture(label) {
  const canvas = html("canvas", { role: "img", "aria-label": label });
  const view = new StackView(canvas, { margin: 10 }).makeTurnable();
  return { view, frame: html("div", { class: "picture" }, [canvas]) };
}

// A node is rebuilt only when its facts change: a tap on a button that is replaced is lost.
const shownFacts = new WeakMap();

function hasChanged(node, facts) {
  const text = JSON.stringify(facts);
  const isNew = shownFacts.get(node) !== text;
  shownFacts.set(node, text);
  return isNew;
}

function refresh(node, facts, build) {
  if (hasChanged(node, facts)) node.replaceChildren(...build());
}

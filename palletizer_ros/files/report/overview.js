// A card for each pallet. A picture is painted once it is in sight: there may be hundreds.

function showOverview(choose) {
  const unpainted = new Map();
  const paint = (canvas) => {
    if (unpainted.has(canvas)) new StackView(canvas).show(unpainted.get(canvas));
    unpainted.delete(canvas);
  };
  const watcher = new IntersectionObserver((entries) =>
    entries.filter((entry) => entry.isIntersecting).forEach((entry) => paint(entry.target)));
  addEventListener("beforeprint", () => [...unpainted.keys()].forEach(paint));

  plan.pallets.forEach((pallet, index) => {
    const canvas = html("canvas");
    const card = html("button", { class: "card", type: "button" }, [
      canvas,
      html("div", {}, [
        html("h3", {}, [nameOf(pallet)]),
        terms([
          ...identity(pallet),
          ["Height", `${pallet.height} mm`],
          ["Fill", percent(pallet.fill)],
        ]),
      ]),
    ]);
    card.onclick = () => choose(index);
    byId("overview").append(card);
    unpainted.set(canvas, pallet);
    watcher.observe(canvas);
  });
}

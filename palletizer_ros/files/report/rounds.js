// The colony's best density after each round, as a line of steps.

const PLOT = { left: 46, right: 340, top: 10, bottom: 110 }; // px

function roundsPlot(rounds) {
  // Whole per cents, and at least one apart, so that a flat line lies on an axis.
  const least = Math.floor(100 * rounds[0]);
  const most = Math.max(least + 1, Math.ceil(100 * rounds.at(-1)));
  const x = (done) => PLOT.left + (PLOT.right - PLOT.left) * done / rounds.length;
  const y = (cents) => PLOT.bottom - (PLOT.bottom - PLOT.top) * (cents - least) / (most - least);
  const points = rounds.flatMap((share, n) => [x(n), y(100 * share), x(n + 1), y(100 * share)]);
  const label = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor }, [text]);
  const said = rounds.at(-1) > rounds[0]
    ? `from ${percent(rounds[0])} to ${percent(rounds.at(-1))}`
    : `${percent(rounds[0])} from the start`;
  const caption = `Best density ${said}, in ${counted(rounds.length, "round", "rounds")}.`;
  return html("figure", {}, [
    svg("svg", { viewBox: "0 0 350 132", role: "img", "aria-label": caption }, [
      ...[least, most].flatMap((cents) => [
        svg("path", { class: "grid", d: `M${PLOT.left} ${y(cents)} H${PLOT.right}` }),
        label(PLOT.left - 6, y(cents) + 4, "end", `${cents}%`),
      ]),
      svg("polyline", { points: points.join(" ") }),
      label(PLOT.left, 127, "start", "round 1"),
      label(PLOT.right, 127, "end", rounds.length),
    ]),
    html("figcaption", { class: "note" }, [caption]),
  ]);
}

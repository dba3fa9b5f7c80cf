// The stack in 3D. All boxes are one mesh, so that thousands still turn smoothly.

const DECK = 100; // mm, as drawn
// Corner n of a cuboid is at the far end of axis a when bit a of n is set.
const FACES = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
const SHADES = [0.7, 1, 0.88, 0.88, 0.76, 0.76];
const OUTLINE = [0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4];

const corner = ({ at, laid }, n, inset = 0) =>
  at.map((start, axis) => ((n >> axis) & 1 ? start + laid[axis] - inset : start + inset));
const columns = (points) =>
  Object.fromEntries([..."xyz"].map((name, axis) => [name, points.map((p) => p && p[axis])]));

function shaded(colour, share) {
  const channels = [1, 3, 5].map((at) => Math.round(share * parseInt(colour.substr(at, 2), 16)));
  return `rgb(${channels})`;
}

function solids(cuboids, colour, hoverinfo) {
  const mesh = { i: [], j: [], k: [], facecolor: [] };
  const points = [];
  for (const cuboid of cuboids) {
    const first = points.length;
    // Set in a little, so that outlines are not hidden and neighbours share no corner.
    const inset = Math.min(2, ...cuboid.laid.map((edge) => edge / 10));
    for (let n = 0; n < 8; n++) points.push(corner(cuboid, n, inset));
    FACES.forEach(([a, b, c, d], face) => {
      mesh.i.push(first + a, first + a);
      mesh.j.push(first + b, first + c);
      mesh.k.push(first + c, first + d);
      mesh.facecolor.push(...Array(2).fill(shaded(colour(cuboid), SHADES[face])));
    });
  }
  const lighting = { ambient: 1, diffuse: 0, specular: 0, fresnel: 0 };
  return { type: "mesh3d", ...columns(points), ...mesh, lighting, hoverinfo };
}

const lines = (points, line) =>
  ({ type: "scatter3d", mode: "lines", ...columns(points), line, hoverinfo: "skip" });
const outlines = (cuboids, line) =>
  lines(cuboids.flatMap((cuboid) => [...OUTLINE.map((n) => corner(cuboid, n)), null]), line);

function centreOfGravity(pallet, boxes) {
  const total = boxes.reduce((sum, box) => sum + box.weight, pallet.ownWeight);
  return [pallet.size[0] / 2, pallet.size[1] / 2, 0].map((middle, axis) => {
    const arm = (box) => box.at[axis] + box.laid[axis] / 2 - middle;
    return middle + boxes.reduce((sum, box) => sum + box.weight * arm(box), 0) / (total || 1);
  });
}

// The centre itself is inside the stack, so its plumb line is drawn up to the height limit.
function gravityMarks(pallet, boxes) {
  const [length, width, top] = pallet.size;
  const [x, y, z] = centreOfGravity(pallet, boxes);
  const zone = [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].map(([u, v]) =>
    [length / 2 * (1 + u * plan.cogZone), width / 2 * (1 + v * plan.cogZone), top]);
  const color = "#d1242f";
  return [
    lines(zone, { color, width: 3, dash: "dash" }),
    {
      ...lines([[x, y, z], [x, y, top]], { color, width: 3 }),
      mode: "lines+markers",
      marker: { color, size: 5, symbol: "diamond" },
    },
  ];
}

function drawScene(pallet, count) {
  const boxes = pallet.boxes.slice(0, count);
  const [length, width, height] = pallet.size;
  const traces = [
    solids(boxes, colourOf, "none"),
    solids([{ at: [0, 0, -DECK], laid: [length, width, DECK] }], () => "#c9a877", "skip"),
    outlines(boxes, { color: "#323f4b", width: 2 }),
    outlines(count < pallet.boxes.length ? boxes.slice(-1) : [], { color: "#000", width: 8 }),
    outlines([{ at: [0, 0, 0], laid: pallet.size }], { color: "#9aa5b1", width: 1 }),
    ...gravityMarks(pallet, boxes),
  ];
  // Fixed by the finished stack, which in another tool's plan may stick out.
  const ranges = pallet.size.map((limit, axis) => pallet.boxes.reduce(
    ([low, high], box) => [Math.min(low, box.at[axis]), Math.max(high, box.at[axis] + box.laid[axis])],
    [axis === 2 ? -DECK : 0, limit],
  ).map((end, side) => end + (side ? 20 : -20)));
  const longest = Math.max(length, width, height);
  const scene = { aspectmode: "manual", aspectratio: {} };
  [..."xyz"].forEach((name, axis) => {
    const range = ranges[axis];
    scene[`${name}axis`] = { title: { text: `${name}, mm` }, range, showspikes: false, nticks: 6 };
    scene.aspectratio[name] = 1.25 * (range[1] - range[0]) / longest;
  });
  scene.camera = { eye: { x: 1.35, y: -1.75, z: 0.85 }, center: { x: 0, y: 0, z: -0.1 } };
  const layout = { scene, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, uirevision: 1 };
  return Plotly.react("stack", traces, layout, { displayModeBar: false, responsive: true });
}

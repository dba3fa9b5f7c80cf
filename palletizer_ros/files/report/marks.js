// What the report draws over the stack: the axes, and the centre of gravity.

const RED = "#d1242f";
const DIAMOND = "M0 -6 l5 6 l-5 6 l-5 -6 z";

function centreOfGravity(pallet, boxes) {
  const total = boxes.reduce((sum, box) => sum + box.weight, pallet.ownWeight);
  return [pallet.size[0] / 2, pallet.size[1] / 2, 0].map((middle, axis) => {
    const arm = (box) => box.at[axis] + box.laid[axis] / 2 - middle;
    return middle + boxes.reduce((sum, box) => sum + box.weight * arm(box), 0) / (total || 1);
  });
}

// The centre itself is inside the stack, so its plumb line is drawn up to the height limit.
function markGravity(painter, pallet, boxes) {
  const [length, width, top] = pallet.size;
  const [x, y, z] = centreOfGravity(pallet, boxes);
  const zone = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) =>
    [length / 2 * (1 + u * plan.cogZone), width / 2 * (1 + v * plan.cogZone), top]);
  painter.line(zone, { colour: RED, width: 1.5, dash: [6, 4], closed: true });
  painter.line([[x, y, z], [x, y, top]], { colour: RED, width: 1.5 });
  for (const height of [z, top]) painter.stamp([x, y, height], DIAMOND, RED);
}

// Each of x and y is named beside the deck's edge that is nearer to the viewer.
function markAxes(painter, { size }) {
  const { eye, scale } = painter.camera;
  const away = 36 / scale; // mm
  for (const [axis, other] of [[0, 1], [1, 0]]) {
    const beside = eye[other] > 0 ? size[other] + away : -away;
    const labels = [[0.06, "0"], [0.5, "xy"[axis]], [0.94, `${size[axis]}`]];
    for (const [share, text] of labels) {
      const point = [beside, beside, timbersOf(size).at(-1).at[2]];
      point[axis] = share * size[axis];
      painter.label(point, text);
    }
  }
}

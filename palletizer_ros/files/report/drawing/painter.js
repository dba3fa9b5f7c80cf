// Lines, labels and cuboids on a canvas, given in mm and seen through a camera.

const INK = "#323f4b";
const SHADES = [0.76, 0.88, 1]; // of the faces across x, y and z

function shaded(colour, share) {
  const channels = [1, 3, 5].map((at) => Math.round(share * parseInt(colour.substr(at, 2), 16)));
  return `rgb(${channels})`;
}

// The corners of a cuboid's face across an axis, in order round it.
function faceOf({ low, high }, axis, isHigh) {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  return [[low, low], [high, low], [high, high], [low, high]].map(([alongU, alongV]) => {
    const corner = [];
    corner[axis] = (isHigh ? high : low)[axis];
    corner[u] = alongU[u];
    corner[v] = alongV[v];
    return corner;
  });
}

// Whether a line runs along an edge of a cuboid, and not across a face.
function isEdge(from, to, { low, high }) {
  const isOnFace = (axis) => from[axis] === to[axis] && [low[axis], high[axis]].includes(to[axis]);
  return [0, 1, 2].filter(isOnFace).length === 2;
}

class Painter {
  constructor(context, camera) {
    this.context = context;
    this.camera = camera;
    context.lineJoin = "round";
  }

  line(points, { colour = INK, width = 1, dash = [], closed = false, inside = null } = {}) {
    const { context } = this;
    context.beginPath();
    for (const point of points) context.lineTo(...this.camera.project(point));
    if (closed) context.closePath();
    if (inside) {
      context.fillStyle = inside;
      context.fill();
    }
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.setLineDash(dash);
    context.stroke();
  }

  // The edges of the faces that are turned to the viewer, or else of the others.
  outline(cuboid, style, isNear = true) {
    for (const axis of [0, 1, 2]) {
      const isHigh = this.camera.eye[axis] > 0 === isNear;
      this.line(faceOf(cuboid, axis, isHigh), { ...style, closed: true });
    }
  }

  // A piece of a box. Where the box was cut, nothing shows.
  solid(piece, colour, width) {
    const whole = pieceOf(piece.box);
    const isWhole = [0, 1, 2].every((axis) =>
      piece.high[axis] - piece.low[axis] === piece.box.laid[axis]);
    for (const axis of [0, 1, 2]) {
      const isHigh = this.camera.eye[axis] > 0;
      const side = isHigh ? "high" : "low";
      if (piece[side][axis] !== whole[side][axis]) continue;
      const face = faceOf(piece, axis, isHigh);
      const inside = shaded(colour, SHADES[axis]);
      // A border in the face's own colour closes the seam between two pieces.
      this.line(face, { inside, closed: true, width, colour: isWhole ? INK : inside });
      if (isWhole) continue;
      face.forEach((from, n) => {
        const to = face[(n + 1) % 4];
        if (isEdge(from, to, whole)) this.line([from, to], { width });
      });
    }
  }

  // `mark` is drawn in px, with its origin at the point.
  stamp(point, mark, colour) {
    const { context } = this;
    context.save();
    context.translate(...this.camera.project(point));
    context.fillStyle = colour;
    context.fill(new Path2D(mark));
    context.restore();
  }

  label(point, text) {
    const { context } = this;
    context.font = "12px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.fillStyle = "#52606d";
    context.fillText(text, ...this.camera.project(point));
  }
}

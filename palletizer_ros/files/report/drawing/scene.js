// A stack in 3D. It is painted on a plain canvas, so it needs no graphics card, and it prints.
//
// A scene has the pallet's `size` and its `boxes`, each with `at` and `laid` in mm. It may have:
//   marked  one of the boxes, to be outlined
//   next    a box that is still to come
//   later   further boxes to leave room for, so that the view stands still as they are added
//   extras  a function that is given the painter, and draws on top

const WOOD = "#c9a877";
const NEXT = "#ff2fa0"; // like no box
const ARROW = "M0 -6 l-15 -20 h9 v-16 h12 v16 h9 z";
const TURN_PER_PX = 0.01; // rad
const TURN_KEYS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function timbersOf([length, width]) {
  const depth = Math.ceil(Math.min(length, width) / 7);
  const board = Math.ceil(depth / 4);
  const runners = [0, Math.round((width - depth) / 2), width - depth].map((y) =>
    ({ at: [0, y, -depth], laid: [length, depth, depth - board] }));
  return [{ at: [0, 0, -board], laid: [length, width, board] }, ...runners];
}

// Boxes may hang over the deck, and in another tool's plan they may be anywhere.
function spaceOf(boxes) {
  const pieces = boxes.map(pieceOf);
  const extreme = (side, pick) => [0, 1, 2].map((axis) =>
    pieces.reduce((most, piece) => pick(most, piece[side][axis]), 0));
  return { low: extreme("low", Math.min), high: extreme("high", Math.max) };
}

class StackView {
  constructor(canvas, { margin = 4 } = {}) {
    this.canvas = canvas;
    this.margin = margin; // px
    this.camera = new Camera();
    this.painted = [];
    this.isDue = false;
  }

  show(scene) {
    this.scene = scene;
    this.timbers = timbersOf(scene.size);
    const solids = [...this.timbers, ...scene.boxes, ...(scene.next ? [scene.next] : [])];
    this.limits = { at: [0, 0, 0], laid: scene.size };
    this.space = spaceOf([this.limits, ...solids, ...(scene.later ?? [])]);
    this.tree = divide(solids.map(pieceOf));
    this.paint();
  }

  // Drag or the arrow keys turn it, a pinch or Ctrl and the wheel zoom, a double click resets.
  makeTurnable() {
    const { canvas, camera } = this;
    let last = null;
    canvas.tabIndex = 0;
    canvas.onpointerdown = (event) => {
      last = event;
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onlostpointercapture = () => (last = null);
    canvas.onpointermove = (event) => {
      if (event.pointerId !== last?.pointerId) return;
      camera.turn(
        (last.clientX - event.clientX) * TURN_PER_PX,
        (event.clientY - last.clientY) * TURN_PER_PX,
      );
      last = event;
      this.paintSoon();
    };
    canvas.onkeydown = (event) => {
      if (!(event.key in TURN_KEYS)) return;
      event.preventDefault();
      camera.turn(...TURN_KEYS[event.key].map((sign) => sign * 0.15));
      this.paintSoon();
    };
    canvas.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      camera.zoomAt([event.offsetX, event.offsetY], Math.exp(-event.deltaY / 200));
      this.paintSoon();
    };
    canvas.ondblclick = () => {
      camera.reset();
      this.paintSoon();
    };
    new ResizeObserver(() => this.paintSoon()).observe(canvas);
    return this;
  }

  // The box under a pointer event, if any.
  boxAt({ offsetX, offsetY }) {
    const seen = this.painted.filter((piece) => this.camera.sees([offsetX, offsetY], piece));
    const box = seen.at(-1)?.box;
    return box && !this.timbers.includes(box) ? box : null;
  }

  paintSoon() {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.paint();
    });
  }

  paint() {
    const { canvas, camera, scene } = this;
    const size = [canvas.clientWidth, canvas.clientHeight];
    if (!scene || size.includes(0)) return;
    [canvas.width, canvas.height] = size.map((px) => Math.round(px * devicePixelRatio));
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    camera.aim(this.space, size, this.margin);

    const painter = new Painter(context, camera);
    const width = clamp(camera.scale * 4, 0.3, 1);
    painter.outline(pieceOf(this.limits), { colour: "#b8c0c8", width }, false);
    this.painted = farthestFirst(this.tree, camera.eye);
    for (const piece of this.painted) painter.solid(piece, this.colourOf(piece.box), width);
    if (scene.marked) painter.outline(pieceOf(scene.marked), { colour: "#000", width: 3 });
    if (scene.next) this.pointAt(painter, scene.next);
    scene.extras?.(painter);
  }

  colourOf(box) {
    if (box === this.scene.next) return NEXT;
    return this.timbers.includes(box) ? WOOD : colourOf(box);
  }

  // Over everything, since the place may be behind the stack.
  pointAt(painter, box) {
    const { low, high } = pieceOf(box);
    const colour = shaded(NEXT, 0.6);
    painter.outline({ low, high }, { colour, width: 2.5 });
    painter.stamp([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, high[2]], ARROW, colour);
  }
}

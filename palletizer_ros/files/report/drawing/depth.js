// The order in which to paint cuboids, so that the near ones cover the far ones.
//
// Three boxes can each hide a part of the next, so no sorting will do. Space is divided by planes
// instead, and what lies beyond a plane is painted first. A box in a plane's way is cut in two.

const CUT_COST = 8; // a cut box is as bad as this many more pieces on one side than on the other

const pieceOf = (box) =>
  ({ box, low: box.at, high: box.at.map((start, axis) => start + box.laid[axis]) });

// Null if all the pieces start at one point: there is only one, or they overlap.
function bestPlane(pieces) {
  let best = null;
  for (const axis of [0, 1, 2]) {
    const lows = Float64Array.from(pieces, (piece) => piece.low[axis]).sort();
    const highs = Float64Array.from(pieces, (piece) => piece.high[axis]).sort();
    let ended = 0;
    for (let begun = 1; begun < lows.length; begun++) {
      const at = lows[begun];
      if (at === lows[begun - 1]) continue;
      while (highs[ended] <= at) ended++;
      const cost = CUT_COST * (begun - ended) + Math.abs(pieces.length - begun - ended);
      if (!best || cost < best.cost) best = { axis, at, cost };
    }
  }
  return best;
}

function divide(pieces) {
  const plane = pieces.length > 1 && bestPlane(pieces);
  if (!plane) return { pieces };
  const { axis, at } = plane;
  const onPlane = (point) => point.map((value, n) => (n === axis ? at : value));
  const below = pieces
    .filter((piece) => piece.low[axis] < at)
    .map((piece) => (piece.high[axis] > at ? { ...piece, high: onPlane(piece.high) } : piece));
  const above = pieces
    .filter((piece) => piece.high[axis] > at)
    .map((piece) => (piece.low[axis] < at ? { ...piece, low: onPlane(piece.low) } : piece));
  return { axis, below: divide(below), above: divide(above) };
}

// `eye` points from the scene to the viewer.
function farthestFirst(tree, eye, found = []) {
  if (tree.pieces) {
    for (const piece of tree.pieces) found.push(piece);
  } else {
    const sides = eye[tree.axis] > 0 ? [tree.below, tree.above] : [tree.above, tree.below];
    for (const side of sides) farthestFirst(side, eye, found);
  }
  return found;
}

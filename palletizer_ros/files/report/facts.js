// The plan, and what is said of a pallet wherever it is shown.

const plan = JSON.parse(byId("plan").textContent);

const numberOf = (pallet) => `Pallet ${plan.pallets.indexOf(pallet) + 1} of ${plan.pallets.length}`;
const nameOf = (pallet) => pallet.id || numberOf(pallet);

const identity = (pallet) => [
  ["Order", pallet.order],
  ["Station", plan.hasStations ? pallet.station : null],
  ["Finished", pallet.finished && when(pallet.finished)],
  ["Gross weight", kg(pallet.grossWeight)],
  ["Boxes", pallet.boxes.length],
];

function overhangOf({ boxes }) {
  const over = boxes.filter((box) => box.overhang);
  const most = over.reduce((most, box) => Math.max(most, box.overhang), 0);
  return most ? `${counted(over.length, "box", "boxes")}, by up to ${most} mm` : null;
}

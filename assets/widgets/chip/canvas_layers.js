// What is too much for SVG: the idle lattice of up to 45,000 couplers, and the whole chip in small.
import { token } from "../../lib/dom.js";
import { chainColor } from "./variables.js";

// One long path is many times slower to draw than many short ones.
const LINES_IN_A_PATH = 128;

export function clearedContext(canvas, width, height, density = Math.min(2, devicePixelRatio)) {
  Object.assign(canvas, { width: Math.round(width * density), height: Math.round(height * density) });
  const context = canvas.getContext("2d");
  context.scale(density, density);
  context.fillStyle = token("--page");
  context.fillRect(0, 0, width, height);
  return Object.assign(context, { density });
}

/** Couplers as hairlines, qubits as faint dots, dead qubits as crosses. */
export function paintIdle(context, lattice, embedded, view, radius) {
  const dead = new Set(embedded?.deadQubits);
  const deadCouplers = new Set(embedded?.deadCouplers.map(([p, q]) => p * 65536 + q));
  const side = (qubit) => {
    const [x, y] = [view.x(qubit), view.y(qubit)];
    return (x < -radius) | ((x > view.width + radius) << 1) | ((y < -radius) << 2) | ((y > view.height + radius) << 3);
  };
  const sides = Uint8Array.from(lattice.x, (_, qubit) => side(qubit));
  const crowding = lattice.couplers.length / lattice.qubits.length / 6;
  context.strokeStyle = context.fillStyle = token("--edge");
  context.lineWidth = 1 / context.density;
  context.globalAlpha = Math.min(0.5, (context.density * Math.min(0.3, 0.08 + view.zoom / 60)) / Math.sqrt(crowding));
  context.beginPath();
  for (let index = 0, lines = 0; index < lattice.couplers.length; index += 2) {
    const [p, q] = [lattice.couplers[index], lattice.couplers[index + 1]];
    if (sides[p] & sides[q] || dead.has(p) || dead.has(q) || deadCouplers.has(p * 65536 + q)) continue;
    context.moveTo(view.x(p), view.y(p));
    context.lineTo(view.x(q), view.y(q));
    if (++lines % LINES_IN_A_PATH === 0) {
      context.stroke();
      context.beginPath();
    }
  }
  context.stroke();

  const visible = lattice.qubits.filter((qubit) => !sides[qubit]);
  context.globalAlpha = 1;
  context.fillStyle = token("--border");
  for (const qubit of visible) if (!dead.has(qubit)) dot(context, view.x(qubit), view.y(qubit), 0.55 * radius);
  Object.assign(context, { strokeStyle: token("--muted"), lineWidth: Math.max(0.7, radius / 5) });
  for (const qubit of visible) if (dead.has(qubit)) cross(context, view.x(qubit), view.y(qubit), 0.6 * radius);
}

export function paintChains(context, embedded, view, radius) {
  context.lineWidth = radius;
  embedded?.chains.forEach((chain, variable) => {
    context.fillStyle = chainColor(embedded.variables[variable]);
    for (const qubit of chain) context.fillRect(view.x(qubit) - radius, view.y(qubit) - radius, 2 * radius, 2 * radius);
  });
}

/** Qubits only, for the inset. */
export function paintOutline(context, lattice, view) {
  Object.assign(context, { fillStyle: token("--edge"), globalAlpha: 0.35 });
  for (const qubit of lattice.qubits) dot(context, view.x(qubit), view.y(qubit), 0.4);
  context.globalAlpha = 1;
}

function dot(context, x, y, radius) {
  if (radius < 1.6) return context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

function cross(context, x, y, arm) {
  context.beginPath();
  for (const slope of [1, -1]) {
    context.moveTo(x - arm, y - slope * arm);
    context.lineTo(x + arm, y + slope * arm);
  }
  context.stroke();
}

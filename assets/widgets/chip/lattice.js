// An ideal chip, unpacked from what mkcs_app/embedding_page/chip_data.py sends.
import { bytesOf } from "../../lib/base64.js";

const known = new Map();

/** Coordinates are in pitches: the closest qubits lie 1 apart. `couplers` is flat: p, q, p, q, … */
export function latticeOf(data) {
  if (known.has(data.title)) return known.get(data.title);
  const [positions, pattern] = [data.positions, data.pattern].map((text) => new Uint16Array(bytesOf(text).buffer));
  const coordinates = (axis) => Float32Array.from(pattern, (_, qubit) => positions[2 * qubit + axis] / data.pitch);
  const qubits = [...pattern.keys()].filter((qubit) => pattern[qubit]);
  const couplers = qubits.flatMap((qubit) => data.patterns[pattern[qubit]].flatMap((step) => [qubit, qubit + step]));
  const lattice = { title: data.title, qubits, couplers: Uint16Array.from(couplers), x: coordinates(0), y: coordinates(1) };
  lattice.bounds = boundsOf(lattice, qubits);
  known.set(data.title, lattice);
  return lattice;
}

export function boundsOf({ x, y }, qubits) {
  const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const qubit of qubits) {
    bounds.left = Math.min(bounds.left, x[qubit]);
    bounds.right = Math.max(bounds.right, x[qubit]);
    bounds.top = Math.min(bounds.top, y[qubit]);
    bounds.bottom = Math.max(bounds.bottom, y[qubit]);
  }
  return bounds;
}

/** A camera is { x, y, zoom }: the point in the middle of the picture, and pixels to a pitch. */
export function framing({ left, right, top, bottom }, width, height, margin) {
  const zoom = Math.min(width / (right - left + 2 * margin), height / (bottom - top + 2 * margin));
  return { x: (left + right) / 2, y: (top + bottom) / 2, zoom };
}

/** The largest zoom, up to `limit`, at which the bounds stay clear of a square in the lower right corner. */
export function framingBeside(bounds, width, height, margin, corner, limit) {
  const options = [
    [corner, 0],
    [0, corner],
  ].map(([right, below]) => ({ right, below, ...framing(bounds, width - right, height - below, margin) }));
  const { x, y, right, below, zoom: largest } = options[0].zoom > options[1].zoom ? options[0] : options[1];
  const zoom = Math.min(limit, largest);
  // Off centre only as far as the corner asks.
  const overlap = (size, low, high) => Math.max(0, ((high - low) / 2 + margin) * zoom - size / 2 + corner) / zoom;
  const [dx, dy] = [overlap(width, bounds.left, bounds.right), overlap(height, bounds.top, bounds.bottom)];
  return dx && dy ? { x: x + (right && dx), y: y + (below && dy), zoom } : { x, y, zoom };
}

/** Where each qubit falls in a picture of that size. */
export function projection(lattice, camera, width, height) {
  return {
    width,
    height,
    zoom: camera.zoom,
    x: (qubit) => width / 2 + (lattice.x[qubit] - camera.x) * camera.zoom,
    y: (qubit) => height / 2 + (lattice.y[qubit] - camera.y) * camera.zoom,
  };
}

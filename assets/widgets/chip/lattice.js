// An ideal chip, unpacked from what mkcs_app/embedding_page/chip_data.py sends.

export const bytesOf = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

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

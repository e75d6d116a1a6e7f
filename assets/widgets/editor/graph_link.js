// A graph as the address bar holds it. mkcs_app/view/graph_text.py reads this format.
import { boundsOf } from "../../lib/graph_geometry.js";

const GRID = 10_000;

/** A drawing may grow in any direction, but stored positions lie in the unit square. */
function inUnitSquare({ positions, radius }) {
  if (positions.flat().every((value) => value >= 0 && value <= 1)) return { positions, radius };
  const { left, top, right, bottom } = boundsOf({ positions });
  const size = Math.max(right - left, bottom - top, 1);
  return {
    positions: positions.map(([x, y]) => [
      0.5 + (x - (left + right) / 2) / size,
      0.5 + (y - (top + bottom) / 2) / size,
    ]),
    radius: radius && radius / size,
  };
}

export async function graphLink(graph) {
  const { labels, edges, title, unplaced } = graph;
  const { positions, radius } = inUnitSquare(graph);
  const cells = edges.map(([i, j]) => i * labels.length + j).sort((a, b) => a - b);
  const contents = {
    v: labels.every((label, index) => label === String(index)) ? labels.length : labels,
    e: cells.map((cell, index) => cell - (cells[index - 1] ?? 0)),
    p: unplaced ? undefined : positions.flat().map((value) => Math.round(value * GRID)),
    t: title ?? undefined,
    r: radius ?? undefined,
  };
  const packed = new Response(JSON.stringify(contents)).body.pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `g1.${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

// The QUBO's variables and terms, numbered as in mkcs_core/qubo/forms.py: x, then s, then t.
import { shortened } from "../../lib/text.js";

const MAX_LABEL_LENGTH = 8;
export const COUPLER_FAMILIES = ["edge", "edge-slack", "color", "color-slack"];

export function createModel(data) {
  const { k, edges, rows, columns, kinds, edgeCouplers, edgeFormula, vertexFormula } = data;
  const [n, size] = [data.graph.labels.length, kinds.length];
  const [firstS, firstT] = [n * k, (n + edges.length * edgeFormula.has_slack) * k];
  const label = (vertex) => shortened(data.graph.labels[vertex], MAX_LABEL_LENGTH);

  const incident = Array.from({ length: n }, () => []);
  edges.forEach((ends, edge) => ends.forEach((vertex) => incident[vertex].push(edge)));

  // Terms are numbered too: the diagonal first, then the couplers.
  const couplerAt = new Map(rows.map((row, index) => [row * size + columns[index], size + index]));

  function variable(index) {
    const [block, color] = [Math.floor(index / k), (index % k) + 1];
    if (index < firstS) return { kind: "x", vertices: [block], color };
    if (index < firstT) return { kind: "s", vertices: edges[block - n], color, edge: block - n };
    return { kind: "t", vertices: [index - firstT] };
  }

  const blocks = [
    { kind: "x", title: "colours", start: 0, end: firstS },
    { kind: "s", title: "edge slacks", start: firstS, end: firstT },
    { kind: "t", title: "vertex slacks", start: firstT, end: size },
  ].filter(({ start, end }) => start < end && end <= size);

  const model = {
    ...data,
    n,
    size,
    firstS,
    firstT,
    hasSlacks: size > firstS,
    label,
    incident,
    variable,
    blocks,
    termCount: size + rows.length,
    rowOf: (term) => (term < size ? term : rows[term - size]),
    columnOf: (term) => (term < size ? term : columns[term - size]),
    termAt: (u, v) => (u === v ? u : couplerAt.get(Math.min(u, v) * size + Math.max(u, v))),
    /** Terms of one family have equal values: a kind of diagonal entry, or one of `COUPLER_FAMILIES`. */
    familyOf: (term) =>
      term < size ? kinds[term] : COUPLER_FAMILIES[2 * (term - size >= edgeCouplers) + (columns[term - size] >= firstS)],
    name(index) {
      const { kind, vertices, color } = variable(index);
      return `${kind}[${[...vertices.map(label), ...(color ? [color] : [])]}]`;
    },
    /** The variables of one constraint, its slack last. */
    edgeConstraint: (edge, color) =>
      [...edges[edge], ...(edgeFormula.has_slack ? [n + edge] : [])].map((block) => block * k + color - 1),
    vertexConstraint: (vertex) => [
      ...Array.from({ length: k }, (_, r) => vertex * k + r),
      ...(vertexFormula.has_slack ? [firstT + vertex] : []),
    ],
    /** The variable at each place, as `variable_order` in the core. */
    order(by) {
      const order = kinds.map((_, index) => index);
      if (by !== "color") return order;
      for (const { kind, start, end } of blocks) {
        const count = (end - start) / k;
        for (let place = 0; kind !== "t" && place < end - start; place++)
          order[start + place] = start + (place % count) * k + Math.floor(place / count);
      }
      return order;
    },
  };
  const present = new Set(rows.map((_, index) => model.familyOf(size + index)));
  return { ...model, couplerFamilies: [...present] };
}

/** The parts of a family's coefficient in the upper-triangular matrix. */
export const partsOf = (convention, family) =>
  typeof family === "number" ? convention.diagonal[family] : convention[family];

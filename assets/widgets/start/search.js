// Scoring a state, and a small classical annealer over the x bits, with slacks at their best values.

export function score({ graph, k, c1, c2, charges: { perEdge, perEnd, perClash, colorCosts, unit } }, colors) {
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const h0 = total(colors.map((held) => held.length));
  const clashes = total(graph.edges.map(([i, j]) => colors[i].filter((color) => colors[j].includes(color)).length));
  const ends = total(graph.edges.map(([i, j]) => colors[i].length + colors[j].length));
  const h1 = (k * graph.edges.length * perEdge + ends * perEnd + clashes * perClash) / unit;
  const h2 = total(colors.map((held) => colorCosts[held.length])) / unit;
  return { h0, h1, h2, value: h0 - c1 * h1 - c2 * h2, feasible: !clashes && colors.every((held) => held.length < 2) };
}

/** Seeded (Park and Miller's generator), so that a link shows everyone the same search. */
function randomNumbers(seed) {
  let state = 1 + ((seed * 7919 * 104729) % 2147483646);
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** The state after each of `frames` rounds of Metropolis flips, at a falling temperature. */
export function anneal({ graph, k, c1, c2, charges: { perEnd, perClash, colorCosts, unit } }, frames, seed) {
  const random = randomNumbers(seed);
  const neighbors = graph.labels.map(() => []);
  graph.edges.forEach(([i, j]) => [neighbors[i].push(j), neighbors[j].push(i)]);
  const held = graph.labels.map(() => new Set());
  const [hot, cold] = [1.6, 0.09];
  return Array.from({ length: frames }, (_, frame) => {
    const temperature = hot * (cold / hot) ** (frame / (frames - 1));
    // Few flips in a frame at first, or the picture would only flicker.
    for (let flips = Math.ceil(held.length * k * (0.1 + 4 * (frame / frames) ** 2)); flips > 0; flips--) {
      const [vertex, color] = [Math.floor(random() * held.length), 1 + Math.floor(random() * k)];
      const own = held[vertex];
      const sign = own.has(color) ? -1 : 1;
      const rivals = neighbors[vertex].filter((other) => held[other].has(color)).length;
      const onEdges = perEnd * neighbors[vertex].length + perClash * rivals;
      const gain = sign * (1 - (c1 * onEdges) / unit) - (c2 * (colorCosts[own.size + sign] - colorCosts[own.size])) / unit;
      if (random() < Math.exp(gain / temperature)) own[sign > 0 ? "add" : "delete"](color);
    }
    return held.map((own) => [...own].sort((a, b) => a - b));
  });
}

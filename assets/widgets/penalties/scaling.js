// What scaling into a chip's ranges leaves of the reward, as `scaled_reward` in the core.

export function scaledReward({ diagonal, couplers }, chip, c1, c2) {
  const fill = (kinds, [low, high]) =>
    kinds
      .map(([p0, p1, p2, denominator]) => (p0 + p1 * c1 + p2 * c2) / denominator)
      .map((value) => value / (value < 0 ? low : high));
  return 0.5 / (Math.max(0, ...fill(diagonal, chip.h), ...fill(couplers, chip.j)) || 1);
}

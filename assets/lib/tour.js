import { currentQuery, go } from "./view.js";

/** Opens a step of the tour. The tour itself and presenter mode are all that carries over. */
export function goToStop({ path, query }, number) {
  const { tour, present } = currentQuery();
  go(path, { ...query, tour, present, tour_step: number });
}

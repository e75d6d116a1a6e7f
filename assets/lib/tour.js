import { currentQuery, go } from "./view.js";

/** Opens a step of the present tour, or of another. The tour itself and presenter mode are all that carries over. */
export function goToStop({ path, query }, number, tour = currentQuery().tour) {
  const { present } = currentQuery();
  go(path, { ...query, tour, present, tour_step: number });
}

export const TOUR_EVENT = "mkcs-tour";

/** Asks the frame to "edit" a tour of one's own, or to "export" the one in the address. */
export const askFrameTo = (detail) => dispatchEvent(new CustomEvent(TOUR_EVENT, { detail }));

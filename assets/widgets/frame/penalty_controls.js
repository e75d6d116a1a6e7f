export { createPenaltyControls } from "../penalties/controls/controls.js";

// Runs the browser's simulation on a model from standard input, for tests/app/test_heat_panel.py to judge.
import { readFileSync } from "node:fs";
import { pointsOf } from "../../assets/widgets/heat/course.js";
import { createSimulation } from "../../assets/widgets/heat/simulation.js";

/** @type {{ model: any, cases: Record<string, any>[] }} */
const { model, cases } = JSON.parse(readFileSync(0, "utf8"));
const simulation = createSimulation(model);
const results = cases.map(({ course, bath, runs }) => ({
  points: pointsOf(course),
  ...simulation.success(course, bath, runs),
  curve: simulation.againstPause(course, bath, runs),
  frozenAt: simulation.history(course, bath, runs).frozenAt,
}));
console.log(JSON.stringify(results));

import { createState } from "../../contracts/model.ts";
import { defineScenario } from "../../contracts/scenario-contract.ts";

/** Clicks an experiment's button, and checks that the click showed. The experiment supplies the tree. */
export default defineScenario({
  title: "Experiment",
  sizeMeans: "experiments",
  Screen: () => null,
  initial: () => createState(),
  expected: ({ counter }) => [["clicks", String(counter)]],
  operations: {
    click: {
      title: "Click",
      step: () => ({ trigger: { click: "#go" }, change: (actions) => actions.increment() }),
    },
  },
});

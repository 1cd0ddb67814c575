import { scenarioReport } from "../scenario-report.ts";
import { start } from "./start.tsx";

start(scenarioReport);

import { start } from "../../../report/client/start.tsx";
import { scenarioReport } from "../scenario-report.tsx";

start(scenarioReport);

import { start } from "../../report/client/start.tsx";
import { journeyReport } from "./journey-report.ts";

start(journeyReport);

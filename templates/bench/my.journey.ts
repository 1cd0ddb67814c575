import { defineJourney } from "statebench";

export default defineJourney({
  title: "A first journey",
  // A `dir` is where the build goes, from this file. A `url` is where `serve` puts it.
  apps: { app: { dir: "../dist", build: "npm run build" } },
  // Loading the app is always measured. Add what your users do next, with Puppeteer's `page`.
  // Every step is played many times, and its dialogs are accepted, so use data that you can lose.
  steps: {
    // select: (page) => page.locator("tbody tr:nth-child(2) input").click(),
  },
});

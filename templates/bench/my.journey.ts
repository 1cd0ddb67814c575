import { defineJourney } from "statebench";

// These steps work in any app. Put what your users do in their place.
export default defineJourney({
  title: "A first journey",
  // A `dir` is where the build goes, from this file. A `url` is where `serve` puts it.
  apps: { app: { dir: "../dist", build: "npm run build" } },
  steps: {
    // `page` is Puppeteer's, as in page.locator("tbody tr:nth-child(2) input").click().
    async "first-button"(page) {
      for (const button of await page.$$("button:enabled")) {
        if (await button.isIntersectingViewport()) return button.click();
      }
    },
    tab: (page) => page.keyboard.press("Tab"),
  },
});

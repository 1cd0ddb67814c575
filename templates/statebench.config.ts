import { defineConfig } from "statebench";

// Flags override these.
export default defineConfig({
  stores: ["floor", "context-split", "zustand", "./bench/my-store.tsx"],
  // A store is gated only on what these screens read from it.
  scenarios: ["cart", "./bench/my-screen.tsx"],
  sizes: [1000],
});

import { defineConfig } from "statebench";

// Flags override these.
export default defineConfig({
  stores: ["floor", "context-split", "zustand", "./bench/my-store.tsx"],
  scenarios: ["./bench/my-screen.tsx"],
  sizes: [1000],
});

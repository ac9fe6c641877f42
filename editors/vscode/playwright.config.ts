import { defineConfig } from "@playwright/test";

// The limits are for a slow, busy machine: nothing waits longer than it must.
export default defineConfig({
  testDir: "test",
  workers: 1,
  reporter: "list",
  timeout: 600_000,
  expect: { timeout: 60_000, toPass: { timeout: 120_000 } },
});

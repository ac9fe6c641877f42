import { defineConfig } from "@playwright/test";

// The limits are for a slow, busy machine: nothing waits longer than it must.
export default defineConfig({
  testDir: "test",
  workers: 1,
  retries: 1, // A test that passes only the second time is reported as flaky.
  reporter: "list",
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    actionTimeout: 60_000,
    viewport: { width: 1400, height: 800 },
  },
});

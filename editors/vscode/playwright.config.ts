import { defineConfig } from "@playwright/test";

const { NEWEST_CODE_SERVER, OLDEST_CODE_SERVER } = process.env;

// The limits are for a slow, busy machine: nothing waits longer than it must.
export default defineConfig<{ codeServer: string }>({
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
  projects: [
    { name: "newest", use: { codeServer: NEWEST_CODE_SERVER } },
    // Starting VS Code is slow, so the oldest gets only the tests that use most of the extension.
    { name: "oldest", use: { codeServer: OLDEST_CODE_SERVER }, grep: /@oldest/ },
  ],
});

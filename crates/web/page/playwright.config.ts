import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  workers: 1,
  forbidOnly: true,
  timeout: 300_000,
  expect: { timeout: 120_000 },
  reporter: "list",
  use: { offline: true, launchOptions: { executablePath: process.env.CHROMIUM } },
});

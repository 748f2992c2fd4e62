// What the tests share. Each also checks that the page requests nothing and logs no error.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";

export { expect };
export const PAGE = process.env.TRUTHBOUND_PAGE;
export const repository = (path) => resolve(import.meta.dirname, "../../../..", path);
export const stored = (path) => readFileSync(repository(path), "utf8");

export function truthbound(cwd, ...parts) {
  return spawnSync(process.env.TRUTHBOUND, parts, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
}

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export async function open(page, file = PAGE) {
  await page.goto(pathToFileURL(file).href);
  await expect(page.locator("#headline .verdict")).toHaveText(["proved", "proved", "proved"]);
  await expect(page.locator("#progress")).toBeHidden();
}

export async function choose(page, files) {
  const given = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
  await page.locator("#file-input").setInputFiles(given);
}

/** Each file's name, verdict and the rest of its line, once so many have been checked. */
export async function verdicts(page, count) {
  await expect(page.locator("#files > li")).toHaveCount(count);
  await expect(page.locator("#files .verdict.waiting")).toHaveCount(0);
  const parts = (item) => [".name", ".verdict", "small"].map((part) => item.querySelector(part).textContent);
  return Promise.all((await page.locator("#files > li").all()).map((item) => item.evaluate(parts)));
}

export async function decide(page, claims) {
  await page.locator("#claims").fill(claims);
  await page.getByRole("button", { name: "Decide" }).click();
}

/** Presses a button that saves a file, and gives that file's path. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  const path = test.info().outputPath(`saved-${Math.random()}`, download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

export const savedText = async (page, name) => readFileSync(await saved(page, name), "utf8");

export const test = base.extend({
  /** What went wrong. A test that expects an entry takes it out. */
  faults: [
    async ({ page }, use) => {
      const faults = [];
      page.on(
        "request",
        (request) => /^(blob|data):|^file:.*\.html$/.test(request.url()) || faults.push(request.url()),
      );
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("dialog", (dialog) => faults.push(dialog.message()));
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

// Claims, schedules and saved copies, against the command line.

import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { strFromU8, unzipSync } from "fflate";
import {
  choose,
  decide,
  expect,
  open,
  repository,
  saved,
  savedText,
  stored,
  test,
  truthbound,
  verdicts,
} from "./support";

const HOSTILE = `</script><img src=x onerror=alert(1)><!--<script>$&`;
const GOOD = stored("examples/nisan-ronen.json");
const RELEASED = repository("tests/fixtures/released");

async function allocate(page, times, seed) {
  await page.locator("#times").fill(times);
  await page.getByLabel("Seed").fill(seed);
  await page.getByRole("button", { name: "Allocate" }).click();
}

test("pasted claims get their verdicts, their certificates, and a command if they are open", async ({ page }) => {
  await open(page);
  await decide(page, "$U_{\\infty} \\geq 1.577$\nE_any ≥ 1.51\n\n1.507 < R_3\nE_2 >= 1.5");
  const rows = page.locator("#report tbody tr");
  await expect(rows.filter({ hasText: "holds" })).toContainText(["built-in/any-lower.json"]);
  await expect(rows.filter({ hasText: "refuted" })).toContainText(["built-in/n2-upper.json"]);
  await expect(page.locator("#report pre")).toHaveText("truthbound audit --claim 'R_3 > 1.507' --out proofs");

  await choose(page, { "n3.json": stored("certificates/best/n3-lower.json") });
  await expect(page.locator("#report")).toContainText("2 hold, 1 refuted, 1 open");
  await page.locator("#claims").fill("R_2 <= 1,5");
  await expect(page.locator("#report")).toBeEmpty();
  await decide(page, "R_2 <= 1,5");
  await expect(page.getByRole("alert")).toContainText("line 1");
});

test("an audit's folder gives the command line's report, in a saved copy too", async ({ page }) => {
  const audit = (...flags) =>
    truthbound(RELEASED, "audit", "audit/claims.toml", "--certificates", "audit", ...flags).stdout;
  await open(page);
  await page.getByLabel("Use the page's own certificates too").uncheck();
  await page.locator("#folder-input").setInputFiles(`${RELEASED}/audit`);
  expect(await savedText(page, "Save as JSON")).toBe(audit("--json"));
  expect(await savedText(page, "Save as LaTeX")).toBe(audit("--format", "latex"));

  await open(page, await saved(page, "Save a copy with these proofs"));
  await expect(page.locator("#sent")).toContainText("a sceptic should");
  expect(await savedText(page, "Save as Markdown")).toBe(audit("--format", "markdown"));
});

for (const [kind, name] of [
  ["truthful", "any-upper"],
  ["in-expectation", "n2-upper"],
]) {
  test(`the schedule is the command line's, for the class ${kind}`, async ({ page }) => {
    const seed = "18446744073709551615";
    const flags = [`certificates/best/${name}.json`, "examples/times.csv", "--class", kind, "--seed", seed];
    const [table, summary] = truthbound(repository("."), "allocate", ...flags).stdout.split("\n\n");
    const rows = table.split("\n").map((line) => line.trim().split(/ +/));
    await open(page);
    await page.locator("#mechanism").selectOption(`built-in/${name}.json`);
    await page.locator("#class").selectOption(kind);
    await allocate(page, stored("examples/times.csv").replaceAll(",", "\t"), seed);
    await expect(page.locator("#schedule :is(th, td)")).toHaveText(rows.flat());
    await expect(page.locator("#schedule li")).toContainText(summary.split("\n").slice(0, -2));
    expect(await savedText(page, "Save as CSV")).toBe(rows.map((row) => `${row.join()}\n`).join(""));
  });
}

test("an ambiguous table is refused with its remedy, and a drawn seed is shown", async ({ page }) => {
  await open(page);
  await allocate(page, "4\t41\t7\n12\t9\t28", "");
  await expect(page.getByRole("alert")).toContainText("--machines-in rows");
  await page.getByText("How to read the table").click();
  await page.getByLabel("--machines-in").selectOption("rows");
  await page.getByRole("button", { name: "Allocate" }).click();
  await expect(page.locator("#schedule tbody tr")).toHaveCount(3);
  await expect(page.locator("#schedule")).toContainText(/seed: \d{8}/);
  await allocate(page, "1\t2", "-1");
  await expect(page.getByRole("alert")).toContainText("seed must be a whole number");
});

test("names and sources stay text, in a copy of a copy too, which holds no verdict", async ({ page }) => {
  const claims = `paper = '${HOSTILE}'\nclaim = { source = '${HOSTILE}', statement = 'R_any <= 1.75' }`;
  const [name, outside] = [`${HOSTILE}.json`, "../../false.json"];
  await open(page);
  await choose(page, { [name]: GOOD, [outside]: GOOD.replace('"1.75"', '"1.7"'), "claims.toml": claims });
  for (let copy = 0; copy < 3; copy++) {
    expect((await verdicts(page, 2)).map((parts) => parts.slice(0, 2))).toEqual([
      [outside, "rejected"],
      [name, "proved"],
    ]);
    await expect(page.locator("#report tbody td")).toHaveText([
      HOSTILE,
      "R_any <= 1.75",
      "holds",
      "R_any <= 1.75",
      name,
    ]);
    await allocate(page, `task\tm1\tm2\n${HOSTILE}\t1\t2\n=1+1\t3\t4`, "1");
    await expect(page.locator("#schedule td").first()).toHaveText(HOSTILE);
    expect(await savedText(page, "Save as CSV")).toContain("\n'=1+1,");
    await expect(page.locator("img, script")).toHaveCount(3);

    const file = await saved(page, "Save a copy with these proofs");
    expect(readFileSync(file, "utf8").replace(/<script>.*<\/script>/s, "")).not.toMatch(/class="verdict|>holds<|<img/);
    await open(page, file);
  }
  const archive = unzipSync(readFileSync(await saved(page, "Save the certificates")));
  expect(strFromU8(archive[`certificates/${name}`])).toBe(GOOD);
  expect(strFromU8(archive["certificates/built-in/n2-lower.json"])).toBe(stored("certificates/best/n2-lower.json"));
  expect(Object.keys(archive).filter((path) => path.includes(".."))).toEqual([]);
});

test("every state passes the accessibility check, and fits a phone", async ({ page }) => {
  await open(page);
  const lower = stored("certificates/best/n3-lower.json");
  await choose(page, { "a.json": lower, "b.json": GOOD.replace('"1.75"', '"1.7"'), "c.json": "{" });
  await verdicts(page, 3);
  for (const summary of await page.locator("#files summary, #run-form summary").all()) await summary.press("Enter");
  await decide(page, "R_3 >= 1.5\nR_9 <= 1.56\nU_any <= 1.5");
  await allocate(page, stored("examples/times.csv"), "7");
  await expect(page.locator("#schedule table, #report table, #files img, #files pre")).toHaveCount(4);
  for (const width of [1100, 340]) {
    await page.setViewportSize({ width, height: 800 });
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
});

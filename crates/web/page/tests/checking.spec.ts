// The page's verdicts are the command line's, and no file can freeze it or get a verdict that it has not earned.

import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { chromium } from "@playwright/test";
import { asScriptData, pack } from "../src/packing";
import { PAGE, choose, decide, expect, open, repository, stored, test, truthbound, verdicts, write } from "./support";

const GOOD = stored("examples/nisan-ronen.json");

async function expectTheCommandLines(page, folder) {
  const { files } = JSON.parse(truthbound(dirname(folder), "check", "--json", folder.split("/").at(-1)).stdout);
  await open(page);
  await page.locator("#folder-input").setInputFiles(folder);
  const found = new Map((await verdicts(page, files.length)).map(([name, ...rest]) => [name, rest]));
  for (const { path, verdict, reason, claim, scope } of files) {
    const [word, says] = found.get(path);
    expect(word, path).toBe(verdict.replace("past-limit", "past a limit"));
    if (verdict === "proved")
      expect(says, path).toMatch(new RegExp(`^._${claim.tasks} [<>]= ${claim.bound} ${scope}$`));
    else expect(says, path).toBe(reason);
  }
  return files;
}

/** The edits of tests/fixtures/reject, whose README gives their form. */
function rejectFixtures() {
  const texts = [];
  for (const table of readdirSync(repository("tests/fixtures/reject")).filter((name) => name !== "README")) {
    let originals = [];
    for (const line of stored(`tests/fixtures/reject/${table}`).split("\n")) {
      if (line.startsWith("from ")) originals = line.split(" ").slice(1);
      for (const name of line.startsWith("/") ? originals : []) {
        const value = JSON.parse(stored(`tests/fixtures/accept/${name}.json`));
        const edits = line.split("; ").map((edit) => edit.split(/ = (.*)/));
        edits.forEach(([pointer], index) => {
          const keys = pointer.split("/").slice(1);
          keys.slice(0, -1).reduce((inner, key) => inner[key], value)[keys.at(-1)] = `@${index}`;
        });
        texts.push(
          edits.reduce((text, [, raw], index) => text.replace(`"@${index}"`, () => raw), JSON.stringify(value)),
        );
      }
    }
  }
  return texts;
}

/** Every box costs nearly the same, so the checker takes minutes to look at them all. */
function slowFile() {
  const knots = Array.from({ length: 1500 }, (_, k) => `${1500 + k}/1500`);
  const shares = knots.slice(1).map((_, cell) => [cell, "1/1499"]);
  const proof = { kind: "mixture", knots, components: [{ weight: "1", shares }] };
  return JSON.stringify({ format: "truthbound/1", claim: { tasks: "any", side: "upper", bound: "3" }, proof });
}

test("it is one small file whose policy lets it request nothing", async ({ page, faults }) => {
  expect(statSync(PAGE).size).toBeLessThan(6_000_000);
  await open(page);
  await expect(page.locator("#result")).toContainText("this page is not Coq");
  await expect(page.locator("#headline tr").nth(3)).toContainText(
    "By a theorem, a lower bound on R_2 or U_2 is one on E_any",
  );
  const blocked = () =>
    new Promise((resolve) => {
      document.onsecuritypolicyviolation = (event) => resolve(event.effectiveDirective);
      fetch("data:,1").catch(() => undefined);
    });
  expect(await page.evaluate(blocked)).toBe("connect-src");
  expect(faults.splice(0).join()).toContain("Content Security Policy");
});

test("a row is not proved if its proof is damaged or its figure is altered", async ({ page }, { outputDir }) => {
  const html = readFileSync(PAGE, "utf8");
  const data = html.match(/id="bundle"[^>]*>([^<]*)/)[1];
  const bundle = JSON.parse(data);
  const damaged = stored("certificates/best/n2-upper.json").replace('"cdf": "0.5', '"cdf": "0.6');
  bundle.files.find(({ name }) => name === "n2-upper.json").data = pack(Buffer.from(damaged));
  const altered = html.replace(data, asScriptData(bundle)).replace("1.5775021 ≤", "1.5775031 ≤");
  await page.goto(`file://${write(outputDir, { "altered.html": altered })}/altered.html`);
  await expect(page.locator("#headline .verdict")).toHaveText(["proved", "not checked", "not checked"]);
});

test("every stored certificate", async ({ page }) => {
  expect((await expectTheCommandLines(page, repository("certificates"))).length).toBeGreaterThan(50);
});

test("every accept fixture", async ({ page }) => {
  expect((await expectTheCommandLines(page, repository("tests/fixtures/accept"))).length).toBeGreaterThan(12);
});

test("every reject fixture, and files that git has changed", async ({ page }, { outputDir }) => {
  const texts = [
    ...rejectFixtures(),
    "",
    "version https://git-lfs.github.com/spec/v1\n",
    "<!doctype html>",
    " ".repeat(2 ** 25 + 9),
  ];
  const folder = write(
    `${outputDir}/rejected`,
    Object.fromEntries(texts.map((text, index) => [`${index}.json`, text])),
  );
  const files = await expectTheCommandLines(page, folder);
  expect(files.length).toBeGreaterThan(300);
  expect(files.filter(({ verdict }) => verdict === "proved")).toEqual([]);
});

test("no whole number is taken modulo 2^32", async ({ page }) => {
  const files = {};
  for (const fixture of readdirSync(repository("tests/fixtures/accept"))) {
    const text = JSON.stringify(JSON.parse(stored(`tests/fixtures/accept/${fixture}`)));
    const numbers = [...text.matchAll(/(?<=[:[,])\d+(?=[,\]}])/g)];
    for (const { 0: digits, index } of [...numbers.slice(0, 6), ...numbers.slice(-4)]) {
      files[`${index}-${fixture}`] =
        text.slice(0, index) + (Number(digits) + 2 ** 32) + text.slice(index + digits.length);
    }
  }
  await open(page);
  await choose(page, files);
  const found = await verdicts(page, Object.keys(files).length);
  expect(found.length).toBeGreaterThan(70);
  expect(found.filter(([, word]) => word === "proved")).toEqual([]);
});

test("a file opens to its picture and explanation, and a rejected one to its counterexample", async ({ page }) => {
  await open(page);
  await choose(page, {
    "a.json": stored("certificates/best/n3-lower.json"),
    "b.json": GOOD.replace('"1.75"', '"1.7"'),
  });
  await verdicts(page, 2);
  const [proved, rejected] = await page.locator("#files > li").all();
  await proved.locator("summary").press("Enter");
  await expect(proved.locator("img")).toHaveJSProperty("naturalWidth", 650);
  await expect(proved.locator("table").first().locator("tbody tr")).toHaveCount(10);
  await proved.getByRole("button", { name: "Show every row" }).click();
  await expect(proved.locator("table").first().locator("tbody tr")).toHaveCount(50);
  await rejected.locator("summary").click();
  await expect(rejected).toContainText("above the claimed bound 1.7");
  await expect(rejected.locator("pre")).toContainText("machine 1,machine 2");
});

test("a folder can be dropped, and what is passed over in it is named", async ({ page }, { outputDir }) => {
  const many = Object.fromEntries(Array.from({ length: 120 }, (_, k) => [`deep/er/${k}.json`, GOOD]));
  const folder = write(`${outputDir}/proofs`, { ...many, "b.json.gz": "x", "README.md": "x" });
  await open(page);
  const devtools = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await devtools.send("Input.dispatchDragEvent", {
      type,
      x: 300,
      y: 300,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  }
  expect((await verdicts(page, 120))[0].slice(0, 2)).toEqual(["proofs/deep/er/0.json", "proved"]);
  await expect(page.locator("#remarks li")).toHaveText([/b\.json\.gz" was not checked/]);
});

test("a slow file can be skipped, and all can be cancelled and checked later", async ({ page }) => {
  await open(page);
  await choose(page, { "a.json": GOOD, "b.json": slowFile(), "c.json": GOOD });
  await expect(page.locator("#progress")).toContainText("Checking b.json");
  await page.getByRole("button", { name: "Skip this" }).click();
  expect((await verdicts(page, 3)).map(([, word]) => word)).toEqual(["proved", "not checked", "proved"]);

  // The new worker must check a.json and the page's own files again before it rests a verdict on them.
  await decide(page, "U_any < 1.6");
  await expect(page.locator("#report")).toContainText("1 holds");
  await expect(page.locator("#report")).toContainText("leaves out 1 file");

  await choose(page, { "d.json": GOOD });
  await expect(page.locator("#progress")).toContainText("Checking b.json");
  await page.getByRole("button", { name: "Cancel all" }).click();
  await expect(page.locator("#tally")).toHaveText("4 certificates: 2 proved, 2 not checked.");
  await page.getByRole("button", { name: "Check the rest" }).click();
  await expect(page.locator("#progress")).toContainText("Checking b.json");
  await page.getByRole("button", { name: "Skip this" }).click();
  await expect(page.locator("#tally")).toHaveText("4 certificates: 3 proved, 1 not checked.");
});

test("running out of memory is past a limit, and the next file is still checked", async ({ launchOptions }, info) => {
  const certificate = JSON.parse(stored("tests/fixtures/accept/sum-of-squares-any.json"));
  for (const vector of certificate.proof.vectors) for (let k = 0; k < 300_000; k++) vector.push("0");
  const large = info.outputPath("a.json");
  writeFileSync(large, JSON.stringify(certificate));
  expect(truthbound(".", "check", large).status).toBe(0);

  // A page of memory has 64 KiB.
  const browser = await chromium.launch({ ...launchOptions, args: ["--js-flags=--wasm-max-mem-pages=1400"] });
  const page = await browser.newPage({ offline: true });
  await open(page);
  await choose(page, { "a.json": readFileSync(large), "b.json": GOOD });
  expect((await verdicts(page, 2)).map(([, word]) => word)).toEqual(["past a limit", "proved"]);
  await browser.close();
});

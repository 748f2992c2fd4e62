// The table at the top. Each row's claim is taken from the very text that the visitor reads.

import type { Certificate } from "./certificate";
import type { Core } from "./core";
import { element, messageOf, part, verdict } from "./dom";

export async function confirmHeadline(core: Core, builtIn: readonly Certificate[]): Promise<void> {
  const waiting = new Set(part("headline").querySelectorAll("tbody tr"));
  const show = (row: Element, word: string, ...notes: string[]): void => {
    row.querySelector(".outcome")?.replaceChildren(verdict(word), ...notes.map((note) => element("small", {}, note)));
  };
  for (const row of waiting) show(row, "checking");

  let why = "The page's certificates do not prove it.";
  try {
    for (const certificate of builtIn) {
      if (certificate.state !== "proved") await certificate.check();
      if (certificate.state === "not checked") throw new Error(certificate.says);
      const needs = builtIn.filter(({ state }) => state === "proved");
      const rows = [...waiting];
      if (rows.length === 0) continue;
      const claims = rows.map((row) => row.querySelector(".claim")?.textContent).join("\n");
      const ask = { claims, base: "", certificates: needs.map(({ id }) => id), texts: {} };
      const { findings } = await core.call("decide", ask, { label: "Deciding the table's rows", needs });
      rows.forEach((row, index) => {
        const finding = findings[index];
        if (finding?.verdict !== "holds") return;
        const carried = finding.theorems.length === 0 ? [] : [`By a theorem, ${finding.theorems.join("; and ")}.`];
        show(row, "proved", ...carried);
        waiting.delete(row);
      });
    }
  } catch (error) {
    why = `${messageOf(error)} Open the page again to check it.`;
  }
  for (const row of waiting) show(row, "not checked", why);
}

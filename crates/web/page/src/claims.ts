// The claims, and the report on them.

import type { Certificate } from "./certificate";
import type { Core } from "./core";
import { Output, button, byId, counted, element, part, rendered, save } from "./dom";
import type { Report } from "./protocol";
import type { Shelf } from "./shelf";

const FORMATS = { md: "Markdown", tex: "LaTeX", txt: "text", json: "JSON" } as const;

export class Claims {
  readonly text = byId("claims", HTMLTextAreaElement);
  readonly useBuiltIn = byId("use-built-in", HTMLInputElement);
  /** The folder from which the claims name their mechanisms. */
  base = "";
  readonly report = new Output(part("report"));

  constructor(
    private readonly core: Core,
    private readonly builtIn: readonly Certificate[],
    private readonly shelf: Shelf,
  ) {
    part("claims-form").onsubmit = (event) => {
      event.preventDefault();
      this.decide();
    };
    // A report must never stand under claims that it is not about.
    this.text.oninput = () => {
      this.report.clear();
    };
    this.useBuiltIn.onchange = () => {
      this.refresh();
    };
  }

  /** Decides again, if there are claims. */
  refresh(): void {
    if (this.text.value.trim() === "") this.report.clear();
    else this.decide();
  }

  private decide(): void {
    void this.report.show(async () => {
      const all = [...this.shelf.certificates.values(), ...(this.useBuiltIn.checked ? this.builtIn : [])];
      const needs = all.filter(({ state }) => state === "proved");
      const texts = Object.fromEntries([...this.shelf.texts].map(([name, { text }]) => [name, text]));
      const ask = { claims: this.text.value, base: this.base, certificates: needs.map(({ id }) => id), texts };
      return shown(
        await this.core.call("decide", ask, { label: "Deciding the claims", needs }),
        all.length - needs.length,
      );
    });
  }
}

function shown({ html, findings, documents }: Report, unused: number): Node[] {
  const nodes: Node[] = [rendered(html)];
  if (unused > 0) {
    nodes.push(
      element(
        "p",
        { className: "notice" },
        `This leaves out ${counted(unused, "file")} that the checker has not accepted.`,
      ),
    );
  }
  const commands = findings.flatMap(({ command }) => command ?? []);
  if (commands.length > 0) {
    nodes.push(element("p", {}, "This page does not search for proofs. On the command line, this would:"));
    nodes.push(element("pre", {}, commands.join("\n")));
  }
  const endings = Object.keys(FORMATS) as (keyof typeof FORMATS)[];
  const saving = endings.map((ending) =>
    button(`Save as ${FORMATS[ending]}`, () => {
      save(`report.${ending}`, documents[ending]);
    }),
  );
  return [...nodes, element("p", { className: "controls" }, ...saving)];
}

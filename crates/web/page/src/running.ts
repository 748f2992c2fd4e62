// Running a mechanism on the visitor's tasks.

import type { Certificate } from "./certificate";
import type { Core } from "./core";
import { Output, button, byId, counted, element, part, save, scrolling } from "./dom";
import type { Schedule } from "./protocol";

/** The best universally truthful mechanism for any number of tasks. */
const FIRST_CHOICE = "built-in/any-upper.json";

function valueOf(id: string): string {
  return (part(id) as HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement).value;
}

export class Running {
  private readonly choice = byId("mechanism", HTMLSelectElement);
  private mechanisms: Certificate[] = [];
  private chosen: Certificate | undefined;

  constructor(core: Core) {
    const [form, output] = [part("run-form"), new Output(part("schedule"))];
    form.oninput = () => {
      output.clear();
    };
    this.choice.onchange = () => {
      this.chosen = this.mechanisms[this.choice.selectedIndex];
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      void output.show(async () => {
        const mechanism = this.mechanisms[this.choice.selectedIndex];
        if (mechanism === undefined) throw new Error("No upper bound has been proved yet, so there is no mechanism.");
        const ask = {
          id: mechanism.id,
          inExpectation: valueOf("class") === "in-expectation",
          times: valueOf("times"),
          seed: valueOf("seed").trim() || crypto.getRandomValues(new BigUint64Array(1)).join(),
          header: valueOf("header"),
          machinesIn: valueOf("machines-in"),
          columns: valueOf("columns"),
          rows: valueOf("rows"),
          decimal: valueOf("decimal"),
        };
        return shown(
          await core.call("allocate", ask, { label: "Allocating the tasks", needs: [mechanism] }),
          mechanism,
        );
      });
    };
  }

  offer(certificates: readonly Certificate[]): void {
    this.mechanisms = certificates.filter(({ state, isMechanism }) => state === "proved" && isMechanism);
    const first =
      this.mechanisms.find((one) => one === this.chosen) ?? this.mechanisms.find(({ name }) => name === FIRST_CHOICE);
    const option = (one: Certificate): HTMLOptionElement =>
      element("option", { selected: one === first, value: one.name }, `${one.name}: ${one.says}`);
    this.choice.replaceChildren(...this.mechanisms.map(option));
  }
}

function shown({ source, notes, count, headings, rows, summary, csv }: Schedule, { name }: Certificate): Node[] {
  const head = element(
    "thead",
    {},
    element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading))),
  );
  const body = element(
    "tbody",
    {},
    ...rows.map((row) => element("tr", {}, ...row.map((cell) => element("td", {}, cell)))),
  );
  const cut = rows.length < count ? ` The table shows the first ${rows.length}, and the CSV file has them all.` : "";
  return [
    element(
      "p",
      {},
      `Read ${counted(count, "task")} from ${source}. The mechanism is that of `,
      element("bdi", {}, name),
      `.${cut}`,
    ),
    ...notes.map((note) => element("p", { className: "notice" }, `Note: ${note}`)),
    scrolling(element("table", {}, head, body)),
    element("ul", {}, ...[...summary, "Numbers are rounded up to 12 digits."].map((line) => element("li", {}, line))),
    element(
      "p",
      { className: "controls" },
      button("Save as CSV", () => {
        save("schedule.csv", csv);
      }),
    ),
  ];
}

// Making and finding elements. Text is only ever added as text, except in `rendered`.

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no element ${id}`);
  return found;
}

export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

export function verdict(word: string): HTMLElement {
  return element("span", { className: `verdict ${word}` }, word === "past-limit" ? "past a limit" : word);
}

/** A wide table scrolls, by the keyboard too. */
export function scrolling(table: HTMLTableElement): HTMLElement {
  return element("div", { className: "scrolls", tabIndex: 0, role: "group", ariaLabel: "Table" }, table);
}

/** HTML from the Rust libraries, which have escaped all the users' text in it. */
export function rendered(html: string): HTMLElement {
  const made = element("div", { innerHTML: html });
  for (const table of made.querySelectorAll("table")) {
    const place = document.createComment("");
    table.replaceWith(place);
    place.replaceWith(scrolling(table));
  }
  return made;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function problem(error: unknown): HTMLElement {
  return element("pre", { className: "notice", role: "alert" }, messageOf(error));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function save(name: string, contents: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([contents as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** Shows the result of the latest request in a place. An earlier one that ends later is dropped. */
export class Output {
  private latest = 0;

  constructor(private readonly place: HTMLElement) {}

  clear(): void {
    this.latest++;
    this.place.replaceChildren();
  }

  async show(make: () => Promise<Node[]>): Promise<void> {
    this.clear();
    const own = this.latest;
    const nodes = await make().catch((error: unknown) => [problem(error)]);
    if (own === this.latest) this.place.replaceChildren(...nodes);
  }
}

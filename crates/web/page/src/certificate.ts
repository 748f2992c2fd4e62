// One certificate in a list: its verdict, which opens to its picture and its explanation.

import { type Core, type Source, Stopped } from "./core";
import { Output, button, element, messageOf, rendered, save, verdict } from "./dom";
import type { Verdict } from "./protocol";

export type State = Verdict | "waiting" | "not checked";

let lastId = 0;

export class Certificate implements Source {
  readonly id = ++lastId;
  readonly item = element("li");
  state: State = "not checked";
  says = "";
  isMechanism = false;
  private readonly summary = element("summary");
  private readonly details = element("details");
  private readonly shown: Output;

  constructor(
    private readonly core: Core,
    readonly name: string,
    readonly bytes: Uint8Array,
    /** False if only the start of a file past the limit was read, or nothing could be. */
    readonly isWhole = true,
  ) {
    const place = element("div", { className: "shown" });
    this.shown = new Output(place);
    this.details.append(this.summary, place);
    this.details.ontoggle = () => {
      this.open(false);
    };
    this.item.append(this.details);
    this.set("not checked", "");
  }

  async check(): Promise<void> {
    const { id, name, bytes } = this;
    this.set("waiting", "");
    try {
      const found = await this.core.call("check", { id, name }, { label: `Checking ${name}`, bytes });
      this.isMechanism = found.isMechanism;
      this.set(found.verdict, found.says);
    } catch (error) {
      this.set(error instanceof Stopped && error.why === "past-limit" ? "past-limit" : "not checked", messageOf(error));
    }
  }

  set(state: State, says: string): void {
    [this.state, this.says] = [state, says];
    this.summary.replaceChildren(
      verdict(state),
      element("bdi", { className: "name" }, this.name),
      element("small", {}, says),
    );
    this.open(false);
  }

  private open(all: boolean): void {
    if (this.details.open) void this.shown.show(() => this.contents(all));
    else this.shown.clear();
  }

  private async contents(all: boolean): Promise<Node[]> {
    const { id, name, bytes, state } = this;
    const controls = element("p", { className: "controls" });
    if (this.isWhole) {
      controls.append(
        button("Save this file", () => {
          save(name.slice(name.lastIndexOf("/") + 1), bytes);
        }),
      );
    }
    if (state !== "proved" && state !== "rejected") {
      return [element("p", {}, "No proof has been checked here, so there is none to explain."), controls];
    }
    const given = state === "proved" ? { needs: [this] } : { bytes };
    const { html, isCut, svg } = await this.core.call("show", { id, all }, { label: `Explaining ${name}`, ...given });
    if (isCut)
      controls.prepend(
        button("Show every row", () => {
          this.open(true);
        }),
      );
    const alt = "A picture of the proof that is explained below";
    const picture = svg === null ? [] : [element("img", { alt, src: `data:image/svg+xml,${encodeURIComponent(svg)}` })];
    return [...picture, rendered(html), controls];
  }
}

// The visitor's own files.

import { Certificate } from "./certificate";
import type { Core } from "./core";
import { counted, element, messageOf, part } from "./dom";

/** A file, with its path from the folder that was given. */
export interface Given {
  name: string;
  blob: Blob;
}

export interface Text {
  bytes: Uint8Array;
  text: string;
}

export class Shelf {
  readonly certificates = new Map<string, Certificate>();
  /** Mechanism files, and the other small files of an audit's folder. */
  readonly texts = new Map<string, Text>();
  /** Called when the set of files is about to change, and again when all are checked. */
  onChange: (isSettled: boolean) => void = () => undefined;
  onClaims: (text: string, base: string) => void = () => undefined;

  constructor(private readonly core: Core) {
    part("remove-all").onclick = () => {
      this.certificates.clear();
      this.texts.clear();
      part("remarks").replaceChildren();
      part("choose-files").focus();
      this.show();
      this.onChange(true);
    };
    part("check-rest").onclick = () => void this.checkRest();
  }

  /** A file replaces an earlier one of the same name. One that fails does not stop the others. */
  async add(given: Given[], { takesClaims } = { takesClaims: true }): Promise<void> {
    given.sort((a, b) => (a.name < b.name ? -1 : 1));
    this.onChange(false);
    try {
      const { roles, mostBytes } = await this.core.call(
        "roles",
        { names: given.map(({ name }) => name) },
        { label: "Reading files" },
      );
      if (given.length > 0 && roles.every(({ role }) => role === "ignored"))
        this.remark("There is no certificate (*.json) in this folder.");
      for (const [index, file] of given.entries()) {
        const found = roles[index];
        if (found?.role === "unchecked") this.remark(found.why);
        else if (found?.role === "certificate") await this.addCertificate(file, mostBytes);
        else if (found?.role === "text") await this.addText(file, mostBytes, takesClaims);
      }
    } catch (error) {
      this.remark(`The files were not read. ${messageOf(error)}`);
    }
    await this.checkRest();
  }

  remark(text: string): void {
    part("remarks").append(element("li", {}, text));
  }

  private async addCertificate({ name, blob }: Given, mostBytes: number): Promise<void> {
    try {
      // One byte more is enough to show that a file is past the limit.
      const bytes = new Uint8Array(await blob.slice(0, mostBytes + 1).arrayBuffer());
      this.certificates.set(name, new Certificate(this.core, name, bytes, blob.size <= mostBytes));
    } catch (error) {
      const unread = new Certificate(this.core, name, new Uint8Array(), false);
      unread.set("unreadable", messageOf(error));
      this.certificates.set(name, unread);
    }
  }

  private async addText({ name, blob }: Given, mostBytes: number, takesClaims: boolean): Promise<void> {
    try {
      if (blob.size > mostBytes) throw new Error(`It is past the limit of ${mostBytes} bytes.`);
      const bytes = new Uint8Array(await blob.arrayBuffer());
      const { text, isClaims } = await this.core.call("read", {}, { label: `Reading ${name}`, bytes });
      this.texts.set(name, { bytes, text });
      if (!isClaims || !takesClaims) return;
      this.onClaims(text, name.slice(0, name.lastIndexOf("/") + 1));
      this.remark(`The claims below are now those of ${name}.`);
    } catch (error) {
      this.remark(`${name} was not read. ${messageOf(error)}`);
    }
  }

  private async checkRest(): Promise<void> {
    const unchecked = [...this.certificates.values()].filter(({ state }) => state === "not checked");
    const checks = unchecked.map((certificate) =>
      certificate.check().then(() => {
        this.tally();
      }),
    );
    this.show();
    await Promise.all(checks);
    this.onChange(true);
  }

  private show(): void {
    part("files").replaceChildren(...[...this.certificates.values()].map(({ item }) => item));
    this.tally();
  }

  private tally(): void {
    const states = [...this.certificates.values()].map(({ state }) =>
      state === "past-limit" ? "past a limit" : state,
    );
    const counts = [...new Set(states)].map((state) => `${states.filter((other) => other === state).length} ${state}`);
    const lines = [
      states.length > 0 ? `${counted(states.length, "certificate")}: ${counts.join(", ")}.` : "",
      this.texts.size > 0 ? `${counted(this.texts.size, "other file")} kept for deciding claims.` : "",
    ];
    part("tally").textContent = lines.join(" ").trim();
    part("remove-all").hidden = states.length + this.texts.size === 0;
    part("check-rest").hidden = !states.includes("not checked");
  }
}

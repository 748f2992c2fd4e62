// Joins the page's parts.

import { strFromU8 } from "fflate";
import { Certificate } from "./certificate";
import { takeFiles } from "./choosing";
import { Claims } from "./claims";
import { Core } from "./core";
import { byId, part, problem } from "./dom";
import { confirmHeadline } from "./headline";
import { type Bundle, type Supplement, unpack } from "./packing";
import { Running } from "./running";
import { offerSaving } from "./sending";
import { Shelf } from "./shelf";

function showProgress(core: Core): void {
  core.onProgress = (label, done, total) => {
    part("progress").hidden = label === undefined;
    part("progress-text").textContent = label ?? "";
    // One long step has no share to show.
    if (total > done + 1) byId("progress-bar", HTMLProgressElement).value = done / total;
    else part("progress-bar").removeAttribute("value");
  };
  part("skip").onclick = () => {
    core.skip();
  };
  part("cancel").onclick = () => {
    core.cancel();
  };
}

async function start(blank: HTMLElement): Promise<void> {
  const bundle = JSON.parse(part("bundle").textContent) as Bundle;
  const core = new Core(unpack(bundle.wasm));
  const builtIn = bundle.files.map(({ name, data }) => new Certificate(core, `built-in/${name}`, unpack(data)));
  const shelf = new Shelf(core);
  const [claims, running] = [new Claims(core, builtIn, shelf), new Running(core)];

  shelf.onClaims = (text, base) => {
    [claims.text.value, claims.base] = [text, base];
  };
  shelf.onChange = (isSettled) => {
    running.offer([...builtIn, ...shelf.certificates.values()]);
    if (isSettled) claims.refresh();
    else claims.report.clear();
  };
  part("built-in").append(...builtIn.map(({ item }) => item));
  part("licences").ontoggle = () => {
    part("licence-text").textContent = strFromU8(unpack(bundle.licences));
  };
  showProgress(core);
  takeFiles(shelf);
  offerSaving(blank, builtIn, shelf, claims);

  const supplement = JSON.parse(part("supplement").textContent) as Supplement | null;
  part("sent").hidden = supplement === null;
  const confirmed = confirmHeadline(core, builtIn);
  if (supplement !== null) {
    claims.useBuiltIn.checked = supplement.useBuiltIn;
    shelf.onClaims(supplement.claims, supplement.base);
    const given = supplement.files.map(({ name, data }) => ({ name, blob: new Blob([unpack(data) as BlobPart]) }));
    // The sender may have edited the claims since their file was read.
    if (given.length > 0) await shelf.add(given, { takesClaims: false });
  }
  await confirmed;
  shelf.onChange(true);
}

start(document.documentElement.cloneNode(true) as HTMLElement).catch((error: unknown) => {
  part("result").prepend(problem(`This copy of the page is damaged. ${String(error)}`));
});

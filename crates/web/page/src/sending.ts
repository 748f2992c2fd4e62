// Saving a copy of the page, and saving the files that it holds.

import { strToU8, zipSync } from "fflate";
import type { Certificate } from "./certificate";
import type { Claims } from "./claims";
import { part, save } from "./dom";
import { type Supplement, asScriptData, pack } from "./packing";
import type { Shelf } from "./shelf";

interface Named {
  name: string;
  bytes: Uint8Array;
}

/** `blank` is the page before anything was checked, so a copy cannot hold a verdict. */
export function offerSaving(blank: HTMLElement, builtIn: readonly Certificate[], shelf: Shelf, claims: Claims): void {
  const own = (): Named[] => [
    ...[...shelf.certificates.values()].filter(({ isWhole }) => isWhole),
    ...[...shelf.texts].map(([name, { bytes }]) => ({ name, bytes })),
  ];
  part("save-copy").onclick = () => {
    const supplement: Supplement = {
      files: own().map(({ name, bytes }) => ({ name, data: pack(bytes) })),
      claims: claims.text.value,
      base: claims.base,
      useBuiltIn: claims.useBuiltIn.checked,
    };
    blank.querySelector("#supplement")?.replaceChildren(asScriptData(supplement));
    save("truthbound-with-proofs.html", `<!doctype html>\n${blank.outerHTML}\n`);
  };
  part("save-files").onclick = () => {
    const typed = claims.text.value.trim() === "" ? [] : [{ name: "claims.txt", bytes: strToU8(claims.text.value) }];
    save("certificates.zip", archive([...own(), ...builtIn, ...typed]));
  };
}

/** No name may lead out of the folder in which the archive is unpacked, and none may hide another file. */
function archive(files: Named[]): Uint8Array {
  const entries = new Map<string, Uint8Array>();
  for (const { name, bytes } of files) {
    const parts = name.split(/[/\\]/).map((one) => (/^\.*$/.test(one) ? "_" : one.replaceAll(":", "_")));
    let path = `certificates/${parts.join("/")}`;
    for (let copy = 2; entries.has(path); copy++) path = `certificates/${copy}/${parts.join("/")}`;
    entries.set(path, bytes);
  }
  return zipSync(Object.fromEntries(entries));
}

// Files as they are kept inside the page: compressed, and then in base64.

import { gunzipSync, gzipSync, strFromU8, strToU8 } from "fflate";

export interface Packed {
  name: string;
  data: string;
}

/** What every copy of the page holds. */
export interface Bundle {
  wasm: string;
  licences: string;
  files: Packed[];
}

/** What a saved copy adds. It has no verdicts. */
export interface Supplement {
  files: Packed[];
  claims: string;
  /** The folder from which the claims name their mechanisms. */
  base: string;
  useBuiltIn: boolean;
}

export function pack(bytes: Uint8Array): string {
  return btoa(strFromU8(gzipSync(bytes, { mtime: 0 }), true));
}

export function unpack(data: string): Uint8Array {
  return gunzipSync(strToU8(atob(data), true));
}

/** JSON without a `<`, so that no text in it can end its script element. */
export function asScriptData(value: Bundle | Supplement): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}

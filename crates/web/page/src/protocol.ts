// What the page asks of the Rust in crates/web/src, and what it answers.

export type Verdict = "proved" | "rejected" | "unreadable" | "malformed" | "past-limit";

export type Role = { role: "certificate" | "text" | "ignored" } | { role: "unchecked"; why: string };

export interface Finding {
  claim: string;
  verdict: "holds" | "refuted" | "open";
  /** The theorems that carry the certificates' bounds to the claim, in words. */
  theorems: string[];
  /** The command that would search, for an open claim. */
  command: string | null;
}

export interface Report {
  findings: Finding[];
  html: string;
  /** The command line's reports, by their files' endings. */
  documents: Record<"txt" | "md" | "tex" | "json", string>;
}

export interface Schedule {
  source: string;
  notes: string[];
  count: number;
  headings: string[];
  rows: string[][];
  summary: string[];
  csv: string;
}

type ReadingOptions = Record<"header" | "machinesIn" | "columns" | "rows" | "decimal", string>;

export interface Calls {
  roles: { ask: { names: string[] }; answer: { roles: Role[]; mostBytes: number } };
  read: { ask: object; answer: { text: string; isClaims: boolean } };
  check: { ask: { id: number; name: string }; answer: { verdict: Verdict; says: string; isMechanism: boolean } };
  show: { ask: { id: number; all: boolean }; answer: { html: string; isCut: boolean; svg: string | null } };
  decide: {
    ask: { claims: string; base: string; certificates: number[]; texts: Record<string, string> };
    answer: Report;
  };
  allocate: {
    ask: { id: number; inExpectation: boolean; times: string; seed: string } & ReadingOptions;
    answer: Schedule;
  };
}

/** The first message to a worker is the compiled Rust. */
export type ToWorker = { wasm: Uint8Array } | { request: string; bytes: Uint8Array };

/** After a trap, such as for want of memory, the worker is of no more use. */
export type FromWorker = { value: unknown } | { error: string } | { trap: string } | { unusable: string };

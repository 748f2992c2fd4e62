// Runs the Rust, away from the page's own thread.

import { Session, initSync } from "../generated/core";
import type { FromWorker, ToWorker } from "./protocol";

let session: Session | undefined;

function answer(message: ToWorker): FromWorker {
  try {
    if ("wasm" in message) {
      initSync({ module: message.wasm });
      session = new Session();
    } else if (session !== undefined) {
      return JSON.parse(session.answer(message.request, message.bytes)) as FromWorker;
    }
    return { value: null };
  } catch (error) {
    return session === undefined ? { unusable: String(error) } : { trap: String(error) };
  }
}

self.onmessage = (event: MessageEvent<ToWorker>) => {
  self.postMessage(answer(event.data));
};

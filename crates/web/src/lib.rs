//! The libraries' calls, for the page in `page/`. It decides nothing itself.
//!
//! A request and its answer are JSON, whose types `page/src/protocol.ts` states. A file's bytes come beside the request.

mod claims;
mod files;
mod running;

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};
use truthbound_check::{Checked, Limit};
use wasm_bindgen::prelude::wasm_bindgen;

/// The certificates that the checker has accepted, by the page's numbers for their files.
#[wasm_bindgen]
#[derive(Default)]
pub struct Session {
    proved: BTreeMap<u32, Checked>,
}

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "camelCase")]
enum Request {
    Roles { names: Vec<String> },
    Read,
    Check { id: u32, name: String },
    Show { id: u32, all: bool },
    Decide(claims::Request),
    Allocate(running::Request),
}

#[wasm_bindgen]
impl Session {
    /// With no certificate.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The answer has `value`, or else `error` with a message for the visitor.
    pub fn answer(&mut self, request: &str, bytes: &[u8]) -> String {
        let answered = serde_json::from_str(request).map_err(message).and_then(|request| match request {
            Request::Roles { names } => Ok(json!({
                "roles": Vec::from_iter(names.iter().map(|name| files::role(name))),
                "mostBytes": Limit::FileBytes.most(),
            })),
            Request::Read => files::read(bytes),
            Request::Check { id, name } => Ok(self.check(id, name, bytes)),
            Request::Show { id, all } => self.show(id, bytes, all),
            Request::Decide(request) => self.decide(request),
            Request::Allocate(request) => self.allocate(&request),
        });
        answered.map_or_else(|error| json!({"error": error}), |value| json!({"value": value})).to_string()
    }
}

impl Session {
    fn proved(&self, id: u32) -> Result<&Checked, String> {
        self.proved.get(&id).ok_or_else(|| "a certificate has not been checked".into())
    }
}

type Answer = Result<Value, String>;

fn message(error: impl ToString) -> String {
    error.to_string()
}

//! From the bytes of a file to a certificate (SPEC.md, section 3).

use std::{borrow::Cow, fmt, marker::PhantomData};

use serde::de::{Deserializer, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, de::IgnoredAny};

use crate::{Certificate, Claim, Error, Limit, Proof, certificate::FORMAT};

/// Reads a certificate without verifying it.
pub fn parse(bytes: &[u8]) -> Result<Certificate, Error> {
    #[derive(Deserialize)]
    struct Version {
        format: String,
    }
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Envelope {
        #[serde(rename = "format")]
        _format: IgnoredAny,
        claim: Object<Claim>,
        proof: Object<Proof>,
    }

    Limit::FileBytes.allow(bytes.len())?;
    let text = decode(bytes)?;
    // Counted before parsing, so that a small file cannot take much memory.
    let count = |marks: &[u8]| text.bytes().filter(|byte| marks.contains(byte)).count();
    Limit::Commas.allow(count(b","))?;
    Limit::Brackets.allow(count(b"[{"))?;

    // The version is read alone first: a later format may differ in everything else.
    let Version { format } = from_json(&text)?;
    if format != FORMAT {
        let why = format!("unknown format {format:?}; this checker reads {FORMAT:?}");
        return Err(Error::Malformed(why));
    }
    let Envelope { claim, proof, .. } = from_json(&text)?;
    Ok(Certificate { claim: claim.0, proof: proof.0 })
}

/// UTF-8 or UTF-16, with or without a byte-order mark. JSON starts with an ASCII character.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd_byte) = bytes.as_chunks();
        let text: Result<_, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
        text.ok().filter(|_| odd_byte.is_empty()).map(Cow::Owned)
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] | rest @ [_, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, _, ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => str::from_utf8(rest).ok().map(Cow::Borrowed),
    };
    text.ok_or_else(|| Error::Malformed("the text is neither UTF-8 nor UTF-16".into()))
}

fn from_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    serde_json::from_str(text).map(|Object(value)| value).map_err(|error| {
        // serde hands our own errors back as text.
        let (why, too_many_digits) = (error.to_string(), Limit::Digits.exceeded());
        match why.starts_with(&too_many_digits.to_string()) {
            true => too_many_digits,
            false => Error::Malformed(why),
        }
    })
}

/// A struct that must be written as a JSON object: serde alone would take an array too.
struct Object<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct MapOnly<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for MapOnly<T> {
            type Value = T;
            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("an object")
            }
            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }
        deserializer.deserialize_map(MapOnly(PhantomData)).map(Object)
    }
}

/// An array of objects.
pub(crate) fn objects<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    let items = Vec::<Object<T>>::deserialize(deserializer)?;
    Ok(items.into_iter().map(|item| item.0).collect())
}

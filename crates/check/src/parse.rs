//! From the bytes of a file to a certificate (SPEC.md, section 3).

use std::{borrow::Cow, fmt, marker::PhantomData};

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, StringDeserializer};
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::certificate::{FORMATS, WrittenClaim};
use crate::{Certificate, Claim, Error, Limit, Proof, number::REFUSAL};

/// Reads a certificate without verifying it.
///
/// A `class` that the kind of proof cannot serve is rejected already here: no [`Certificate`] can hold it.
pub fn parse(bytes: &[u8]) -> Result<Certificate, Error> {
    #[derive(Deserialize)]
    struct Version {
        format: String,
    }
    #[derive(Deserialize)]
    struct Kind {
        kind: String,
    }

    Limit::FileBytes.allow(bytes.len())?;
    let text = &*decode(bytes)?;
    // Counted before parsing, so that no file takes much time or memory to read.
    Limit::Commas.allow(text.bytes().filter(|&byte| byte == b',').count())?;
    Limit::Brackets.allow(text.bytes().filter(|byte| matches!(byte, b'[' | b'{')).count())?;
    Limit::Escapes.allow(text.bytes().filter(|byte| matches!(byte, b'\\' | 0x7F..)).count())?;
    let runs = text.split(['"', '/']).map(|run| run.bytes().filter(u8::is_ascii_digit).count());
    Limit::LongDigits.allow(runs.filter(|&digits| digits > 19).sum::<usize>())?;

    // The version is read alone first: a later format may differ in everything else.
    let Version { format } = from_json(text)?;
    if !FORMATS.contains(&format.as_str()) {
        let [first, second, third] = FORMATS;
        let why = format!("unknown format {format:?}; this checker reads {first:?}, {second:?} and {third:?}");
        return Err(Error::malformed(&why));
    }
    // So is the kind. serde would find it by keeping a copy of the whole proof, without its line numbers.
    match from_json::<Envelope<Object<Kind>>>(text)?.proof.0.kind.as_str() {
        "dual-multipliers" => read(text, Proof::DualMultipliers),
        "sum-of-squares" => read(text, Proof::SumOfSquares),
        "step-cdf" => read(text, Proof::StepCdf),
        "mixture" => read(text, Proof::Mixture),
        "piecewise-rational" => read(text, Proof::PiecewiseRational),
        "lattice" => read(text, Proof::Lattice),
        "cuts" => read(text, Proof::Cuts),
        kind => Err(Error::malformed(&format!("unknown kind {kind:?}"))),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope<P> {
    format: String,
    claim: Object<WrittenClaim>,
    proof: P,
}

fn read<'a, P: Deserialize<'a>>(text: &'a str, kind: fn(P) -> Proof) -> Result<Certificate, Error> {
    let Envelope::<Object<P, true>> { format, claim, proof } = from_json(text)?;
    let (WrittenClaim { tasks, side, bound, class }, mut proof) = (claim.0, kind(proof.0));
    let wanted = proof.format(class);
    if format != wanted {
        return Err(Error::Malformed(format!("this claim and kind need the format {wanted:?}, not {format:?}")));
    }
    if let Proof::Lattice(lattice) = &mut proof {
        lattice.class = class;
    }
    let certificate = Certificate { claim: Claim { tasks, side, bound }, proof };
    if certificate.class() == class { Ok(certificate) } else { Err(certificate.kind_does_not_fit(class)) }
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
    REFUSAL.set(None);
    serde_json::from_str(text).map(|object: Object<T>| object.0).map_err(|error| match REFUSAL.take() {
        Some(past_limit @ Error::PastLimit { .. }) => past_limit,
        _ if error.is_data() => Error::malformed(&error.to_string()),
        _ => Error::malformed(&format!("not valid JSON: {error}")),
    })
}

/// A struct that must be written as a JSON object: serde alone would take an array too.
/// If it is `TAGGED`, its key `kind` has been read already and is passed over.
struct Object<T, const TAGGED: bool = false>(T);

impl<'de, T: Deserialize<'de>, const TAGGED: bool> Deserialize<'de> for Object<T, TAGGED> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object::<_, TAGGED>(PhantomData)).map(Object)
    }
}

impl<'de, T: Deserialize<'de>, const TAGGED: bool> Visitor<'de> for Object<PhantomData<T>, TAGGED> {
    type Value = T;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(Object::<A, TAGGED>(map)))
    }
}

impl<'de, A: MapAccess<'de>, const TAGGED: bool> MapAccess<'de> for Object<A, TAGGED> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        match self.0.next_key::<String>()? {
            Some(key) if TAGGED && key == "kind" => self.0.next_value().and_then(|IgnoredAny| self.next_key_seed(seed)),
            key => key.map(|key| seed.deserialize(StringDeserializer::new(key))).transpose(),
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.0.next_value_seed(seed)
    }
}

/// An array of objects.
pub(crate) fn objects<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    Ok(Vec::<Object<T>>::deserialize(deserializer)?.into_iter().map(|item| item.0).collect())
}

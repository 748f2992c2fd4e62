//! Text for LaTeX, in ASCII and with no package.

use std::collections::BTreeSet;

use truthbound_input::text::show::inert;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::Rendered;

/// A place where a line may break, if it has no better one.
pub(crate) const LAST_RESORT: &str = r"\penalty999{}";
/// The fewest letters between two such places, but for the slashes of a path.
pub(crate) const CHUNK: usize = 6;
const MOST_NAMED: usize = 10;

/// Each entry is a character and its command.
const LETTERS: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i ȷ\j ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";
const SIGNS: &str = r"\\textbackslash ~\textasciitilde ^\textasciicircum <\textless >\textgreater |\textbar
    –\textendash —\textemdash ‘\textquoteleft ’\textquoteright “\textquotedblleft ”\textquotedblright
    ¡\textexclamdown ¿\textquestiondown";
/// These are not in LaTeX's default encoding of fonts.
const IN_T1: &str = r"ð\dh Ð\DH đ\dj Đ\DJ þ\th Þ\TH ŋ\ng Ŋ\NG «\guillemotleft »\guillemotright „\quotedblbase";
const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ℓ\ell
    ≤\le ≥\ge ⩽\le ⩾\ge ≠\ne ≈\approx ≡\equiv ∼\sim ≪\ll ≫\gg −- ±\pm ×\times ÷\div ·\cdot ⋅\cdot ∗* ⁄/ ′' °^\circ
    ∞\infty ∈\in ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∅\emptyset ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee
    →\to ←\gets ↔\leftrightarrow ⇒\Rightarrow ⇔\Leftrightarrow ∑\Sigma ∏\Pi √\surd ∂\partial
    ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle •\bullet §\mathsection ¶\mathparagraph †\dagger ‡\ddagger";
const ACCENTS_ABOVE: &str = "\u{300}\\` \u{301}\\' \u{302}\\^ \u{303}\\~ \u{304}\\= \u{306}\\u \u{307}\\. \u{308}\\\" \
    \u{30a}\\r \u{30b}\\H \u{30c}\\v";
const ACCENTS_BELOW: &str = "\u{323}\\d \u{326}\\textcommabelow \u{327}\\c \u{328}\\UseTextAccent{T1}{\\k} \u{331}\\b";

/// Writes the text of one document, and remembers the characters that LaTeX cannot set.
#[derive(Debug, Default)]
pub struct Latex {
    unset: BTreeSet<char>,
}

impl Latex {
    /// Text in which each word of more than `room` letters may be broken.
    pub fn text(&mut self, text: &str, room: usize) -> String {
        self.chunks(text, room, false).join(LAST_RESORT)
    }

    /// The same in the typewriter font. A shell needs the straight apostrophe, which LaTeX would curl.
    pub fn code(&mut self, text: &str, room: usize) -> String {
        format!(r"\texttt{{{}}}", self.chunks(text, room, true).join(LAST_RESORT))
    }

    /// The document, with a warning of each character that stands in it as its code, such as `[U+4E2D]`.
    pub fn finish(self, text: String) -> Rendered {
        let named = Vec::from_iter(self.unset.iter().take(MOST_NAMED).map(|&c| format!("{c:?} as {}", code(c))));
        let more = if self.unset.len() > MOST_NAMED { ", and more likewise" } else { "" };
        let warning = format!("LaTeX cannot set every character without packages; wrote {}{more}", named.join(", "));
        Rendered { text, warning: (!named.is_empty()).then_some(warning) }
    }

    /// The text, cut wherever a long word may be broken.
    pub(crate) fn chunks(&mut self, text: &str, room: usize, is_code: bool) -> Vec<String> {
        let mut chunks = vec![String::new()];
        for word in String::from_iter(inert(text).nfc()).split_inclusive(' ') {
            let chars = Vec::from_iter(word.chars());
            let letters = Vec::from_iter(chars.chunk_by(|_, &next| is_combining_mark(next)));
            let (is_long, mut unbroken) = (word.trim_end().chars().count() > room, usize::MAX);
            for (index, letter) in letters.iter().enumerate() {
                // A quarter of the room is left for letters that are wider than digits.
                if is_long && (unbroken >= CHUNK.max(room * 3 / 4) || letters[index - 1] == ['/']) {
                    chunks.extend((chunks != [""]).then(String::new));
                    unbroken = 0;
                }
                unbroken = unbroken.saturating_add(1);
                // These would join into a dash, a quotation mark or an inverted mark.
                let joins = letters.get(index + 1).is_some_and(|next| next == letter && "-',".contains(letter[0]));
                let set = match **letter {
                    ['\''] if is_code => r"\char13{}".into(),
                    _ if !is_code || letter.iter().all(char::is_ascii) => self.letter(letter),
                    // The typewriter font has other signs in the places of dashes, quotation marks and some accents.
                    _ => format!(r"\textrm{{{}}}", self.letter(letter)),
                } + if joins { "{}" } else { "" };
                chunks.last_mut().expect("there is a first").push_str(&set);
            }
        }
        chunks
    }

    /// A character with the marks that follow it. LaTeX sets one accent on a letter, and no more.
    fn letter(&mut self, letter: &[char]) -> String {
        let parts = Vec::from_iter(letter.iter().copied().nfd());
        let (set, rest) = match (&parts[..], symbol(letter[0])) {
            ([base, mark, rest @ ..], None) if let Some(accented) = accented(*base, *mark) => (accented, rest),
            (_, Some(symbol)) => (symbol, &letter[1..]),
            (_, None) => (self.by_parts(letter[0]), &letter[1..]),
        };
        rest.iter().fold(set, |set, &mark| set + &self.unset(mark))
    }

    /// A character that is a form of others, as ₂ is of 2 and … of three points.
    fn by_parts(&mut self, c: char) -> String {
        match (c, [c].into_iter().nfkd().map(symbol).collect::<Option<String>>()) {
            ('₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ', Some(plain)) => format!(r"\textsubscript{{{plain}}}"),
            ('⁰'..='ⁿ' | '¹' | '²' | '³' | 'ª' | 'º' | 'ʰ'..='ʸ' | 'ᴬ'..='ᵡ', Some(plain)) => {
                format!(r"\textsuperscript{{{plain}}}")
            }
            (_, Some(plain)) => plain,
            (_, None) => self.unset(c),
        }
    }

    fn unset(&mut self, c: char) -> String {
        self.unset.insert(c);
        format!("{LAST_RESORT}{{{}}}", code(c))
    }
}

fn code(c: char) -> String {
    format!("[U+{:04X}]", u32::from(c))
}

fn command(table: &'static str, c: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(c))
}

fn symbol(c: char) -> Option<String> {
    Some(match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{c}"),
        // After \\ or \item these would start an option.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '"' => r"\texttt{\char34}".into(),
        '`' => r"\`{}".into(),
        '‐' | '‑' => "-{}".into(),
        _ if let Some(command) = command(SIGNS, c).or(command(LETTERS, c)) => format!("{command}{{}}"),
        _ if let Some(command) = command(IN_T1, c) => format!(r"\UseTextSymbol{{T1}}{{{command}}}"),
        _ if let Some(command) = command(MATH, c) => format!(r"\ensuremath{{{{{command}}}}}"),
        ' '..='~' => c.into(),
        _ => return None,
    })
}

fn accented(base: char, mark: char) -> Option<String> {
    let (above, below) = (command(ACCENTS_ABOVE, mark), command(ACCENTS_BELOW, mark));
    let base = match base {
        // The accent takes the place of the dot.
        'i' | 'j' if above.is_some() => format!(r"\{base}"),
        _ if base.is_ascii_alphabetic() => base.into(),
        _ => command(LETTERS, base)?.into(),
    };
    Some(format!("{}{{{base}}}", above.or(below)?))
}

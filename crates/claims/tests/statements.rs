//! Claims are read as they are meant, or refused at the right place, and decided strictly.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use truthbound_check::{Exact, Side};
use truthbound_claims::Verdict::{Holds, Open, Refuted};
use truthbound_claims::{Enclosure, MOST_CLAIM_CHARACTERS, Misread, Statement};

fn read(text: &str) -> Statement {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn refuse(text: &str) -> Misread {
    text.parse::<Statement>().expect_err(text)
}

fn assert_read_as(plain: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(read(text), read(plain), "{text}");
    }
}

fn assert_refused_for(cause: &str, texts: &[&str]) {
    for text in texts {
        let error = refuse(text);
        assert!(error.why.contains(cause), "{text}: {error}");
    }
}

fn enclosure(lower: &str, upper: &str) -> Enclosure {
    Enclosure { lower: lower.parse().ok(), upper: upper.parse().ok() }
}

#[test]
fn each_spelling_is_read_and_its_plain_form_reads_back() {
    let spellings: [(&str, &[&str]); 13] = [
        ("R_3 <= 1.5077", &["R_3<=1.5077", "R3 ≤ 1.5077.", "𝑅₃\u{a0}⩽ 1.5077,", "1.5077 >= R_3", "R 3 <= +1.5077"]),
        ("R_4 <= 1.520", &[r"$R_{4} \le 1.520$", r"\(R_4\leq1.520\).", r"\[ R_{4} &\leqslant~1.520. \]"]),
        ("R_10 > 0.5", &["R_10 > .5", r"0.5 \lt R_{10}", "R₁₀>0.5"]),
        (
            "R_any >= 25/16",
            &[r"R_{\text{any}} \ge \frac{25}{16}", r"R_\mathrm{any} ≥ 25 / 16", r"\sfrac{25}{16} \le R_∞"],
        ),
        ("U_any >= 3/2", &[r"U_{\infty} \geq \tfrac32", "𝑈_ANY ≥ 3⁄2"]),
        ("U_2 < -1", &["U_2 < −1"]),
        ("1.53 <= R_5 <= 1.54", &["1.54 ≥ R_5 ≥ 1.53", r"R_5 \in [1.53, 1.54]", r"R_5 ∈ \left[1.53,\ 1.54\right]"]),
        ("1.53 < R_5 <= 1.54", &["1.54 >= R_5 > 1.53", "R_5 in (1.53, 1.54]"]),
        ("1.53 <= R_5 < 1.54", &["R_5 in [1.53,1.54)"]),
        (
            "|R_2 - 1.506| < 1e-6",
            &["$|R_2-1.506|<10^{-6}$", "∣R2 − 1.506∣ < 10⁻⁶", r"\left|1.506 - R_2\right| < 1E-06"],
        ),
        ("|R_2 - 3/2| <= 2.5e-3", &[r"\lvert R_2 - 3/2 \rvert \le 2.5 \cdot 10^{-3}", "|R_2-3/2| ≤ 2.5×10^(-3)"]),
        ("ratio(a b/m (1).toml) <= 1.58", &["ratio( \"a b/m (1).toml\" ) ≤ 1.58", "1.58 >= ratio (a b/m (1).toml)"]),
        ("ratio_any(m.toml) > 1", &["ratio_{any}('m.toml')>1"]),
    ];
    for (plain, others) in spellings {
        for text in others.iter().chain([&plain]) {
            assert_eq!(read(text).to_string(), plain, "{text}");
            assert_eq!(read(text).inequalities().len(), read(plain).inequalities().len());
            let values =
                |text| Vec::from_iter(read(text).inequalities().iter().map(|part| part.figure.value().clone()));
            assert_eq!(values(text), values(plain), "{text}");
        }
    }
}

#[test]
fn numbers_have_their_exact_values() {
    for (text, ends) in [
        ("|R_2 - 1.506| < 1e-6", ["1.505999", "1.506001"]),
        ("|R_2 - 3/2| < 2.5*10^-2", ["1.475", "1.525"]),
        ("-1/3 < R_2 < 15e+1", ["-1/3", "150"]),
        (r"\frac{1.5}{2} < R_2 < 10²", ["0.75", "100"]),
    ] {
        let parts = read(text).inequalities();
        assert_eq!([parts[0].side, parts[1].side], [Side::Lower, Side::Upper]);
        assert_eq!(
            [parts[0].figure.value(), parts[1].figure.value()],
            ends.map(|end| end.parse::<Exact>().unwrap()).each_ref()
        );
    }
}

#[test]
fn anything_else_is_refused_at_its_place() {
    for (text, column, why) in [
        ("", 1, "but the claim ends"),
        ("Q_3 <= 1.5", 1, "expected R_3"),
        ("Ratio <= 1.5", 1, "expected R_3"),
        ("R_1 <= 1.5", 3, "at least 2 tasks"),
        ("R_n <= 1.5861", 3, "give the number of tasks"),
        ("R <= 1.5", 3, "a number of tasks"),
        ("R_{3 <= 1.5", 6, "expected }"),
        ("R_{10^6} <= 1.6", 6, "expected }"),
        ("R_2.5 <= 1.5", 4, "expected <"),
        ("R_99999999999999999999 <= 2", 3, "at most"),
        ("R_3 = 1.5", 5, "an equation"),
        ("R_3 => 1.5", 5, "expected <"),
        ("R_3 <> 1.5", 6, "a number"),
        ("R_3 << 1.5", 6, "a number"),
        (r"R_3 \lesssim 1.5", 5, "expected <"),
        ("R_3 ≤ ~1.5", 7, "a number"),
        ("R_3 ≤ 1,5", 8, "decimal mark"),
        ("1,5 ≤ R_3", 2, "decimal mark"),
        ("R_3 ≤ 1{,}5", 9, "decimal mark"),
        ("R_3 in [1,53, 1,54]", 10, "decimal mark"),
        ("R_3 in [1.5, 1.6, 1.7]", 17, "expected ]"),
        ("R_3 <= 1.5, 1.6", 11, "the end"),
        ("R_3 <= 1.5077...", 14, "the end"),
        ("R_3 <= 1.5 + 1e-3", 12, "the end"),
        ("R_3 <= 1.5²", 11, "the end"),
        ("R_3 <= 1/2*10^1", 11, "the end"),
        ("R_3 <= 1 1/2", 10, "one number or two"),
        ("R_3 <= 3/0", 10, "divides by zero"),
        ("R_3 <= 1e999", 10, "an exponent"),
        ("R_3 <= R_4", 8, "a number"),
        ("R_3 <= 1.6 <= 1.7", 12, "the end"),
        ("1.5 <= R_3 >= 1.4", 12, "the same way"),
        ("|R_2 - 1.506| > 1e-6", 15, "only from above"),
        ("|R_2 + 1.506| < 1e-6", 6, "expected -"),
        // This is what a PDF makes of a power of ten.
        ("|R2 − 1.505996| < 10−6", 21, "10^"),
        ("ratio <= 1.58", 7, "ratio(mine.toml)"),
        ("ratio(m.toml <= 1.58", 7, "no closing"),
        ("ratio() <= 1.58", 7, "the name"),
    ] {
        let error = text.parse::<Statement>().expect_err(text);
        assert!(error.column == column && error.why.contains(why), "{text}: {error}");
    }
    assert!(format!("R_3 <= 1.{}", "5".repeat(101)).parse::<Statement>().unwrap_err().why.contains("100 digits"));
}

#[test]
fn pasted_layout_is_dropped() {
    assert_read_as(
        "R_2 <= 1.506",
        &[
            r"{\displaystyle R_{2}\leq 1.506}",
            r"R_2\qquad\le 1.506",
            r"R_2 &\le 1.506 \\",
            r"\begin{align*} R_2 &\le 1.506, \label{eq:{2}} \tag*{3} \\[-2.5pt] \end{align*}",
            r"\begin{alignat}{2} 1.506 &\ge R_2 \nonumber \end{alignat}",
            r"$$\mathbf{R}_{\rm 2} \mathrel{\le} \textcolor{red}{1{.}506}$$",
            r"\left. {R}_{{2}} \kern1em {\le} \hspace*{2mm} \phantom{-}1.506 \right.",
            "`R_2 <\u{200b}= 1.5\u{2060}06`",
            "\u{feff}\u{202a}R\u{ad}_2\u{3000}≤\u{fe0e}\u{2003}1.506\u{202c}\r\n",
        ],
    );
    assert_read_as(
        "|R_2 - 1.506| < 1e-6",
        &[
            "|R_2-1.506| < 10^{ -6 }",
            "|R_2-1.506| < 10^{- 6}",
            "|R_2-1.506| < {10}^{{-}6}",
            "|R_2-1.506| < 10^{(-6)}",
            "|R_2-1.506| < 10$^{-6}$",
            "|R_2-1.506| < 10⁻\u{2009}⁶",
            "|R2 − 1.506| < 1e − 6",
            r"|R_2-1.506| < 1\mathrm{e}{-6}",
        ],
    );
    assert_read_as("|R_2 - 1.506| < 1e-5", &[r"\biggl|R_2-1.506\biggr| < 10^{-5}"]);
    assert_read_as("|R_2 - 1.506| < 5e-6", &["|R_2 − 1.506| < 5\u{2062}×\u{2062}10⁻⁶"]);
    assert_read_as("R_2 < 1e12", &["R_2 < 10⁺¹²", "R_2 < 10^12"]);
    assert_read_as("R_23 >= 3/2", &[r"R_{23}{\ge}{\frac{{3}}{2}}{}", r"R23 \ge \frac 3 2", r"R_23 \ge \frac3{2}"]);
    assert_read_as("1 <= R_2 <= 5", &["R_2 in [1,5]", r"R_2 \in \\[1,5]"]);
}

#[test]
fn layout_between_any_two_symbols_changes_nothing() {
    let claims = [
        "| R _ 2 - 1.506 | < 2.5 × 10 ^ { - 6 } .",
        r"\frac { 25 } { 16 } \le U _ { any } < 8 / 5",
        "ratio _ 12 (m.toml) in ( - .5 , 10 ⁻ ¹² ]",
    ];
    let characters = ["\t", "\n", "\u{a0}", "\u{2009}", "\u{200b}", "\u{200e}", "\u{2063}", "$", "&"];
    let commands = [r"\,", r"\!", r"\ ", r"\\", r"\(", r"\qquad", r"\Biggm", r"\textstyle", r"\mkern-3mu", r"\tag{1}"];
    let layout = [&characters[..], &commands[..]].concat();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for claim in claims {
        for _ in 0..200 {
            let mut gap = || String::from_iter(layout.choose_multiple(&mut random, 2).copied());
            let text = String::from_iter(claim.split(' ').map(|symbol| format!("{} {symbol}", gap())));
            assert_read_as(claim, &[&text]);
        }
    }
}

#[test]
fn regular_groups_of_digits_are_one_number() {
    assert_read_as(
        "R_2 <= 1.5059964",
        &[
            r"R_2 \le 1.505\,996\,4",
            "R_2 ≤ 1.505\u{2009}996\u{2009}4",
            "R_2 ≤ 1.505\u{202f}9964",
            "R_2 ≤ 1.505 996 4",
            r"R_2 \le 1.505~996~4",
            r"R_2 \le 1.50599\thinspace 64",
        ],
    );
    assert_read_as("R_3 <= 1.5077", &[r"R_3 \le 1.507\,7", r"R_3 \le 1.507 \; 7"]);
    assert_read_as("R_2 >= 1.505995", &["R_2 ≥ 1.505\u{a0}995", r"R_2 \ge 1.505\ 995"]);
    assert_read_as("R_1000 <= 1.6", &[r"R_{1\,000} <= 1.6", r"R_{1{\,}000} <= 1.6", "R_{1 000} <= 1.6"]);
    assert_read_as("R_2 > 15059/10000", &[r"R_2 > 15\,059/10\,000", r"R_2 > \frac{15\,059}{10\,000}"]);
}

#[test]
fn dropping_layout_joins_no_other_digits() {
    let in_subscripts =
        ["R_2 1.5", "R_1 0 < 2", "R_2 3 < 2", "R_{2}3 < 2", "{R_2}3 < 2", "R_{2 3} < 2", r"R_2\,000 < 2"];
    assert_refused_for("one number or two", &in_subscripts);
    let spaced = ["1.5 1.6", "1.506 4", "1.506 100", "1.506\u{a0}4", "1.506  100  200", "1 506", "1. 5", "1 .5"];
    let irregular = [r"1.5\,6", r"1.505\,99\,6", r"0\,500", r"2\,10^3"];
    let broken = [r"1.505\quad996", "1.505&996", r"1.505\\996", "1.505\n996", "1.505$$996", "1\u{2064}1/2", "{1}{5}"];
    let after_arguments =
        ["10^-6 5", r"10^-1\,000", "10^{1}2", "10^1{2}", "10⁻⁶5", "1e1 0", r"\frac123", r"\frac{3}{2}5"];
    for number in [&spaced[..], &irregular[..], &broken[..], &after_arguments[..]].concat() {
        assert_refused_for("one number or two", &[&format!("R_2 < {number}"), &format!("{number} < R_2")]);
    }
    assert_refused_for("a whole number and a fraction", &[r"R_2 < 1\,125/250", "R_2 < 1\u{200b}1⁄2"]);
}

#[test]
fn a_comma_within_a_number_is_named() {
    assert_refused_for("comma", &["|R_2 - 1,506| < 1e-5", "R_{1,000} <= 1.6", "R_1,000 <= 1.6", "|1,5 - R_2| < 1"]);
    for interval in ["[1,5; 1,6]", "[1,5; 2]", "(1, 5; 2)", "[1.5, 1,6]", "[1{,}5, 2]", "[1,5,1,6]"] {
        assert_refused_for("comma", &[&format!("R_2 in {interval}")]);
    }
    for number in ["1, 5", r"1,\!5", "1.000,5", ",5", "1,5e-3", "3/0,5", r"\frac{1,5}{2}", "10^{-1,5}"] {
        assert_refused_for("comma", &[&format!("R_2 < {number}")]);
    }
}

#[test]
fn a_power_of_ten_that_lost_its_superscript_is_named() {
    assert_refused_for("10^", &["|R2 − 1.505996| < 10−6", "10-6 < R_2"]);
    for number in ["10 − 6", "10–6", "10{-6}", "10+6", "5×10−6", "5×106", "10⁻6", "10−⁶", "10^{-}6", "1/10-6"]
    {
        assert_refused_for("10^", &[&format!("R_2 < {number}")]);
    }
    assert_read_as("|R_10 - 10| < 9", &["|10 - R_10| < 9"]);
}

#[test]
fn what_could_change_the_meaning_is_not_dropped() {
    for (text, cause) in [
        (r"R_2 \not\le 1.5", "expected <"),
        ("R_2 <\u{338} 1.5", "a number"),
        (r"\underline{R}_2 \le 1.5", "expected R_3"),
        (r"\begin{vmatrix} R_2 \end{vmatrix} < 2", "expected R_3"),
        (r"R_{2 \le 1.5}", "expected }"),
        (r"R_2 < \\ = 1.5", "a number"),
        (r"R_2 > \left.5\right.", "empty delimiter"),
        ("R_2 < \u{202e}6.1", "a number"),
        ("R_2 < 1.5%", "the end"),
        ("R_2 < 1 e 2", "the end"),
        ("R_2 > 2e - 4", "Euler"),
        ("R_2 < 10^{\u{ad}6}", "soft hyphen"),
        ("R_2 < {2*10}^3", "in the braces"),
        ("{R_2 < 1.5", "no closing }"),
        ("R_2 < 1.5}", "no opening {"),
    ] {
        assert_refused_for(cause, &[text]);
    }
}

#[test]
fn a_file_keeps_its_name() {
    for name in [r"C:\big\quad\1 000,5.toml", "~/a&b/$x{.toml", "}\u{200b}é\u{2009}10−6", "ratio(a)"] {
        assert_eq!(read(&format!(r"{{\mathrm{{ratio}}({name}) < 2}}")).to_string(), format!("ratio({name}) < 2"));
    }
}

#[test]
fn a_claim_is_read_up_to_its_limit() {
    let nested = |depth| format!("R_{}2{} < 2", "{".repeat(depth), "}".repeat(depth));
    assert_read_as("R_2 < 2", &[&nested(MOST_CLAIM_CHARACTERS / 2 - 4)]);
    assert_refused_for("at most 40000 characters", &[&nested(100_000)]);

    let longest = format!("ratio({}) < 2", "é".repeat(MOST_CLAIM_CHARACTERS - "ratio() < 2".len()));
    assert_eq!(read(&longest).to_string(), longest);
    assert_eq!(refuse(&format!("{longest} ")).column, MOST_CLAIM_CHARACTERS + 1);
}

#[test]
fn an_error_quotes_little_of_a_long_claim() {
    for start in ["", "R_", "R_2 < ", "R_2 < 1e", r"R_2 \", "ratio("] {
        for piece in ["9", "x", "{", "999 ", r"\label{"] {
            let text = format!("{start}{}", piece.repeat(1000));
            let error = refuse(&text);
            let (before, after) = error.excerpt(&text);
            assert!(error.why.len() < 120 && before.len() < 40 && after.len() < 40, "{start}{piece}: {error}");
        }
    }
}

#[test]
fn an_excerpt_is_split_at_the_error_and_marks_its_cuts() {
    let excerpt = |text: &str| refuse(text).excerpt(text);
    assert_eq!(excerpt(""), (String::new(), String::new()));
    assert_eq!(excerpt("𝑅₂ ≤"), ("𝑅₂ ≤".into(), String::new()));

    let (before, after) = (format!("R_2 ≤{}", "\u{a0}".repeat(31)), "é".repeat(36));
    assert_eq!(excerpt(&format!("{before}{after}")), (before.clone(), after.clone()));
    assert_eq!(excerpt(&format!("${before}{after}$")), (format!("...{before}"), format!("{after}...")));
}

#[test]
fn a_verdict_is_what_is_true_of_every_value_in_the_enclosure() {
    type Truth = fn(i32) -> bool;
    let claims: [(&str, Truth); 8] = [
        ("R_2 <= 4", |r| r <= 8),
        ("R_2 < 4", |r| r < 8),
        ("R_2 >= 4", |r| r >= 8),
        ("R_2 > 4", |r| r > 8),
        ("3 <= R_2 < 5", |r| (6..10).contains(&r)),
        ("5 >= R_2 > 3", |r| (7..=10).contains(&r)),
        ("|R_2 - 4| < 1", |r| (r - 8).abs() < 2),
        ("|4 - R_2| <= 1", |r| (r - 8).abs() <= 2),
    ];
    // In halves. An end at 0 or 16 stands for a missing one.
    let end = |halves: i32| (halves % 16 != 0).then(|| Exact::ratio(halves, 2));
    for (text, truth) in claims {
        for (lower, upper) in (0..16).flat_map(|lower| (lower.max(1)..=16).map(move |upper| (lower, upper))) {
            let expected = match ((lower..=upper).all(truth), (lower..=upper).any(truth)) {
                (true, _) => Holds,
                (_, true) => Open,
                _ => Refuted,
            };
            let enclosure = Enclosure { lower: end(lower), upper: end(upper) };
            assert_eq!(read(text).verdict(&enclosure), expected, "{text} on {enclosure:?}");
        }
    }
}

#[test]
fn a_slip_in_rounding_is_named_only_when_it_is_proved() {
    for (text, lower, upper, slip, unsettled) in [
        ("R_4 <= 1.5198", "1.51982", "1.51983", Some((true, "1.5199")), false),
        ("R_4 >= 1.520", "1.51982", "1.51983", Some((true, "1.519")), false),
        ("R_3 <= 1.5077", "1.50776", "1.50777", Some((false, "1.5078")), false),
        ("R_3 <= 1.5077", "1.50771", "1.50775", Some((false, "1.5078")), true),
        ("R_3 <= 1.5077", "1.50771", "1.5078", None, true),
        ("R_3 < 1.5077", "1.50776", "1.50779", Some((false, "1.5078")), false),
        ("R_3 <= 1.5077", "1.50771", "", None, true),
        ("R_3 <= 1.5077", "1.50781", "1.50782", None, false),
        ("R_3 <= 1.50770", "1.50776", "1.50777", None, false),
        ("R_3 <= 1.5077", "1.50769", "1.50771", None, false),
        ("R_3 < 1.75", "1.75", "1.75", None, false),
        ("R_3 <= 3/2", "1.501", "1.502", None, false),
        ("R_3 <= 1", "1.1", "1.2", None, false),
    ] {
        let (part, enclosure) = (read(text).inequalities().remove(0), enclosure(lower, upper));
        let found = part.slip(&enclosure);
        assert_eq!(found.as_ref().map(|slip| (slip.is_nearest, slip.right.figure.printed())), slip, "{text} {lower}");
        assert_eq!(part.slip_is_unsettled(&enclosure), unsettled, "{text} {lower}");
    }
}

#[test]
fn latex_is_what_a_paper_would_print() {
    let latex = |text| read(text).latex(|name| name.replace('_', r"\_"));
    assert_eq!(latex("|R_12 - 1.5| <= 1e-6"), r"|R_{12} - 1.5| \le 10^{-6}");
    assert_eq!(latex("U_any >= 3/2"), r"U_{\mathrm{any}} \ge 3/2");
    assert_eq!(latex("1 < ratio(a_b) < 2e0"), r"1 < \mathrm{ratio}(\mbox{\texttt{a\_b}}) < 2 \cdot 10^{0}");
}

//! Decides the claims that are given as arguments, or else one from a paper.

use truthbound_audit::{Claims, Options, audit};

fn main() -> Result<(), truthbound_audit::Error> {
    let mut claims = Claims::default();
    std::env::args().skip(1).try_for_each(|claim| claims.add(&claim))?;
    if claims.listed.is_empty() {
        claims.add(r"$1.5076 \le R_{3} \le 1.5238$")?;
    }
    for finding in audit(&claims, &Options::default(), &())?.findings {
        println!("{}: {}", finding.listed.statement, finding.verdict);
        for certificate in finding.by.iter().filter_map(|ground| ground.certificate()) {
            println!("  {} by a {} proof", certificate.class().statement(&certificate.claim), certificate.proof.kind());
        }
    }
    Ok(())
}

//! Every reader names a file that git or a download has changed, and paths mean what a shell user means.

use crate::support::scratch::Scratch;
use crate::support::{Run, command};

#[test]
fn each_reader_says_what_the_file_is() {
    let scratch = Scratch::new();
    let changed: [(&[u8], &str); 5] = [
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "git lfs pull"),
        (b"<<<<<<< HEAD\n1,2\n=======\n3,4\n>>>>>>> theirs\n", "resolve the merge"),
        (b"\x1F\x8B\x08\0\0\0\0\0\0\x03\x33\xD4\x31\xE2\x02\0", "gzip archive"),
        (b"PK\x03\x04\x14\0\0\0", "zip archive"),
        (b"\n<!DOCTYPE html>\n<html lang=\"en\"><body>1 2</body></html>", "web page"),
    ];
    for (bytes, named) in changed {
        scratch.write("f.json", bytes).write("f.toml", bytes);
        for reader in [
            "check f.json",
            "explain f.json",
            "table f.json",
            "plot f.json --out -",
            "export f.json --format coq --out -",
            "allocate f.json examples/times.csv",
            "allocate examples/lu-yu.json f.json",
            "ratio examples/lu-yu.json f.json",
            "certify f.toml --out -",
            "audit f.toml",
            "audit --claim 'ratio(f.toml) < 2'",
            "audit --claim 'R_2 < 2' --certificates .",
            "table examples --published f.toml",
            "prove --tasks 2 --grid f.json --out proofs",
        ] {
            scratch.run(reader).fails(2, named);
        }
    }
}

#[test]
fn a_packed_certificate_in_a_folder_is_named_as_not_checked() {
    let scratch = Scratch::new();
    scratch.write("examples/b.json.gz", b"\x1F\x8B");
    for reader in ["check examples", "table examples", "audit --claim 'R_2 < 2' --certificates examples"] {
        let warning = scratch.run(reader).succeeds().stderr;
        assert!(warning.contains("b.json.gz") && warning.contains("not checked"), "{reader}: {warning}");
    }
}

#[test]
fn a_tilde_that_the_shell_left_alone_is_the_home_folder() {
    let (scratch, home) = (Scratch::new(), Scratch::new());
    let run = |arguments: &str| Run::of(command(scratch.path()).env("HOME", home.path()).args(arguments.split(' ')));
    run("prove --tasks 2 --grid uniform:2 --out=~/proofs").succeeds();
    assert_eq!(home.list("proofs"), ["n2-lower.json", "n2-upper.json"]);
    run("export examples/lu-yu.json --format coq --out=~/one.v").succeeds();
    assert!(home.read("one.v").contains("Theorem bound"));
    assert_eq!(scratch.list("."), ["examples"]);
}

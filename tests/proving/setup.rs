//! What a first build needs is installed, and HiGHS gets the compiler whose flags it gets.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::scratch::Scratch;
use crate::support::{Run, repository};

/// Runs `scripts/setup` as root, where the only programs are these, and each but `id` prints how it was called.
fn setup_with(programs: &[&str], options: &str) -> Run {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path().join("bin")).unwrap();
    for &name in programs.iter().chain(&["id", "sed", "cat"]) {
        let body = match name {
            "id" => "echo 0".into(),
            "sed" | "apt-cache" => ":".into(),
            "cat" => "exec /bin/cat".into(),
            _ => format!("echo {name} \"$@\""),
        };
        let path = format!("bin/{name}");
        scratch.write(&path, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(scratch.path().join(path), Permissions::from_mode(0o755)).unwrap();
    }
    scratch.write("libclang.so", "");
    let mut setup = Command::new("bash");
    setup
        .args(["-c", &format!("PATH=$PWD/bin LIBCLANG_PATH=$PWD; . \"$0\" {options}")])
        .arg(repository("scripts/setup"));
    Run::of(setup.current_dir(scratch.path()))
}

#[test]
fn setup_installs_make_where_only_that_is_missing() {
    let run = setup_with(&["cmake", "apt-cache", "apt-get", "env"], "").succeeds();
    assert!(run.stderr.trim_end().ends_with("apt-get install -y -qq --no-install-recommends make"), "{run:#?}");
}

#[test]
fn each_package_manager_gets_its_own_names_or_none() {
    for (manager, packages) in [
        ("dnf", "dnf install -y texlive-latex poppler-utils python3"),
        ("pacman", "pacman -S --needed --noconfirm texlive-latex poppler python"),
        ("brew", "brew install texlive poppler python"),
    ] {
        let programs = [manager, "cmake", "make", "cmark-gfm"];
        let run = setup_with(&programs, "--readers --python").succeeds();
        assert!(run.stderr.trim_end().ends_with(packages), "{run:#?}");
        setup_with(&programs, "--solver").fails(2, &format!("no package of {manager} for qsopt-ex"));
    }
}

/// The order is the cc crate's.
#[test]
fn the_toolchain_file_picks_the_compilers_as_the_cc_crate_does() {
    let variables = ["CXX_some-target", "CXX_some_target", "HOST_CXX", "CXX"];
    for first in 0..=variables.len() {
        let scratch = Scratch::new();
        scratch.write(
            "CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.10)\nproject(x NONE)\nmessage(\"picked $ENV{CXX}.\")",
        );
        let mut cmake = Command::new("cmake");
        cmake.arg(format!("-DCMAKE_TOOLCHAIN_FILE={}", repository(".cargo/highs.cmake").display())).arg(".");
        cmake.env_remove("HOST_CXX").env_remove("CXX").env("TARGET", "some-target");
        cmake.envs(variables[first..].iter().map(|name| (name, name)));
        let run = Run::of(cmake.current_dir(scratch.path())).succeeds();
        assert!(run.stderr.contains(&format!("picked {}.", variables.get(first).unwrap_or(&"c++"))), "{run:#?}");
    }
}

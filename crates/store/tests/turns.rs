//! Writers that share a folder take turns, and lose nothing while they wait.

#![cfg(unix)]

use std::fs::{self, File};
use std::path::Path;
use std::sync::Mutex;

use tempfile::TempDir;
use truthbound_store::{Error, Observer, write_in_turn};

/// Holds the folder's lock until it is told that the writer waits. It then lets go, or wants to stop.
struct Holder<F> {
    lock: Mutex<Option<File>>,
    warnings: Mutex<Vec<String>>,
    lets_go: bool,
    meanwhile: F,
}

fn holder<F>(folder: &Path, lets_go: bool, meanwhile: F) -> Holder<F> {
    let lock = File::open(folder).unwrap();
    lock.lock().unwrap();
    Holder { lock: Mutex::new(Some(lock)), warnings: Mutex::default(), lets_go, meanwhile }
}

impl<F: Fn() + Sync> Observer for Holder<F> {
    fn warn(&self, line: &str) {
        self.warnings.lock().unwrap().push(line.into());
        (self.meanwhile)();
        self.lock.lock().unwrap().take_if(|_| self.lets_go);
    }

    fn wants_to_stop(&self) -> bool {
        !self.lets_go
    }
}

/// Writes the number unless the file holds one at least as large.
fn raise(path: &Path, number: u32, observer: &dyn Observer) -> Option<String> {
    let is_larger =
        || Ok::<_, Error>(fs::read_to_string(path).map_or(true, |old| old.parse::<u32>().unwrap() < number));
    let written = write_in_turn(path, number.to_string().as_bytes(), observer, is_larger).unwrap();
    written.map(|path| path.file_name().unwrap().to_str().unwrap().into())
}

fn contents(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap().map(Result::unwrap);
    let line =
        |entry: fs::DirEntry| format!("{} {}", entry.file_name().display(), fs::read_to_string(entry.path()).unwrap());
    let mut lines = Vec::from_iter(entries.map(line));
    lines.sort();
    lines
}

#[test]
fn a_writer_says_what_it_awaits_and_keeps_a_spare_only_meanwhile() {
    let folder = TempDir::new().unwrap();
    let spare_is_there = || assert_eq!(contents(&folder), ["a-spare-1.json 5"]);
    let holder = holder(folder.path(), true, spare_is_there);
    assert_eq!(raise(&folder.path().join("a.json"), 5, &holder).unwrap(), "a.json");
    let [warning] = &holder.warnings.into_inner().unwrap()[..] else { panic!() };
    assert!(warning.starts_with(&format!("waiting for another program to unlock {:?}", folder.path())), "{warning}");
    assert_eq!(contents(&folder), ["a.json 5"]);
}

#[test]
fn a_writer_that_stops_waiting_loses_nothing_and_replaces_nothing() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.json");
    raise(&path, 1, &());
    let holder = holder(folder.path(), false, || ());
    assert_eq!([5, 6].map(|number| raise(&path, number, &holder).unwrap()), ["a-spare-1.json", "a-spare-2.json"]);
    assert_eq!(contents(&folder), ["a-spare-1.json 5", "a-spare-2.json 6", "a.json 1"]);
}

#[test]
fn a_writer_decides_again_if_the_file_changed_while_it_waited() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.json");
    assert_eq!(raise(&path, 5, &holder(folder.path(), true, || fs::write(&path, "9").unwrap())), None);
    assert_eq!(contents(&folder), ["a.json 9"]);
}

/// This is all that guards a folder without locks.
#[test]
fn a_writer_decides_again_if_the_file_changed_while_it_decided() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.json");
    fs::write(&path, "1").unwrap();
    let slow_decision = || {
        let is_wanted = fs::read(&path).unwrap() == b"1";
        fs::write(&path, "9").unwrap();
        Ok::<_, Error>(is_wanted)
    };
    assert_eq!(write_in_turn(&path, b"5", &(), slow_decision).unwrap(), None);
    assert_eq!(contents(&folder), ["a.json 9"]);
}

#[test]
fn the_largest_of_many_writers_stays() {
    let folder = TempDir::new().unwrap();
    let path = &folder.path().join("a.json");
    std::thread::scope(|scope| {
        for writer in 0..8 {
            scope.spawn(move || (0..5).for_each(|round| _ = raise(path, 8 * round + writer, &())));
        }
    });
    assert_eq!(contents(&folder), ["a.json 39"]);
}

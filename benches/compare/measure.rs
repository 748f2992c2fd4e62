//! Wall time and peak memory of one command.

use std::fmt;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

/// The exit status of `timeout` when it ends a command.
const TIMED_OUT: i32 = 124;
/// Quick commands are repeated for this many seconds, and the median counts.
const REPEAT_FOR: f64 = 3.0;
const MOST_RUNS: usize = 21;

pub struct Measured {
    pub seconds: f64,
    pub megabytes: f64,
    /// If not, it was ended after `seconds`.
    pub finished: bool,
    pub stdout: String,
    /// Where it ran.
    pub folder: TempDir,
}

/// Runs a command in a new empty folder each time. It must succeed, or run into `limit` seconds.
pub fn measure(command: &[&str], limit: f64) -> Measured {
    let mut first = under_gnu_time(command, limit);
    let mut seconds = vec![first.seconds];
    if first.seconds < REPEAT_FOR / 3.0 {
        // The wrappers' own start would count for too much here.
        seconds.clear();
        while seconds.len() < MOST_RUNS && seconds.iter().sum::<f64>() < REPEAT_FOR {
            seconds.push(bare(command));
        }
    }
    seconds.sort_by(f64::total_cmp);
    first.seconds = seconds[seconds.len() / 2];
    first
}

fn under_gnu_time(command: &[&str], limit: f64) -> Measured {
    let (folder, started) = (TempDir::new().unwrap(), Instant::now());
    let mut timed = Command::new("time");
    timed.args(["--quiet", "--format=%M", "--output=peak", "timeout", &limit.to_string()]).args(command);
    let output = timed.current_dir(&folder).output().expect("the benchmark needs GNU time, from the package time");
    let (seconds, finished) = (started.elapsed().as_secs_f64(), output.status.success());
    assert!(finished || output.status.code() == Some(TIMED_OUT), "{command:?}: {output:?}");
    let kibibytes: f64 = fs::read_to_string(folder.path().join("peak")).unwrap().trim().parse().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout).into();
    Measured { seconds, megabytes: kibibytes * 1024.0 / 1e6, finished, stdout, folder }
}

fn bare(command: &[&str]) -> f64 {
    let (folder, started) = (TempDir::new().unwrap(), Instant::now());
    let mut bare = Command::new(command[0]);
    let status = bare.args(&command[1..]).current_dir(&folder).stdout(Stdio::null()).stderr(Stdio::null()).status();
    assert!(status.unwrap().success(), "{command:?}");
    started.elapsed().as_secs_f64()
}

pub fn is_installed(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(program).is_file())
}

impl Measured {
    /// The full path of something that the command wrote.
    pub fn path(&self, name: impl AsRef<Path>) -> String {
        self.folder.path().join(name).to_string_lossy().into()
    }

    /// How many times as long this took, rounded down.
    pub fn ratio_to(&self, ours: &Self) -> String {
        let ratio = self.seconds / ours.seconds;
        format!("{}{}", self.over(), if ratio < 10.0 { (ratio * 10.0).floor() / 10.0 } else { ratio.floor() })
    }

    fn over(&self) -> &'static str {
        if self.finished { "" } else { "over " }
    }
}

impl fmt::Display for Measured {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let places = (1.0 - self.seconds.log10().floor()).max(0.0) as usize;
        write!(out, "{}{:.places$} s, {:.0} MB", self.over(), self.seconds, self.megabytes)
    }
}

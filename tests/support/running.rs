//! A run that a test watches, and signals.

use std::io::{BufRead, BufReader, Lines, Read};
use std::process::{Child, ChildStderr, Command, Stdio};

use super::Run;

pub struct Running {
    child: Child,
    stderr: Lines<BufReader<ChildStderr>>,
    seen: String,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap()).lines();
        Self { child, stderr, seen: String::new() }
    }

    /// Waits for a line of standard error with these words.
    #[track_caller]
    pub fn says(&mut self, words: &str) -> &mut Self {
        for line in self.stderr.by_ref().map(Result::unwrap) {
            self.seen += &format!("{line}\n");
            if line.contains(words) {
                return self;
            }
        }
        panic!("no {words:?} in\n{}", self.seen);
    }

    /// Sends a signal, such as `TERM`, if the run is still there to get it.
    pub fn signal(&mut self, name: &str) -> &mut Self {
        Command::new("sh").args(["-c", &format!("kill -{name} {}", self.child.id())]).output().unwrap();
        self
    }

    pub fn end(mut self) -> Run {
        let (mut stdout, mut pipe) = (String::new(), self.child.stdout.take().unwrap());
        let rest = std::thread::scope(|scope| {
            scope.spawn(|| pipe.read_to_string(&mut stdout).unwrap());
            String::from_iter(self.stderr.map(|line| line.unwrap() + "\n"))
        });
        Run { status: self.child.wait().unwrap().code().expect("ended by a signal"), stdout, stderr: self.seen + &rest }
    }
}

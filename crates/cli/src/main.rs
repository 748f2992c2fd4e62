//! `truthbound`: the command line.

fn main() -> std::process::ExitCode {
    truthbound::run(std::env::args_os()).into()
}

//! The `mitppl` command.

fn main() {
    // Not `return`: a job that overran its budget may still be running.
    std::process::exit(mitppl::cli::run(std::env::args_os().collect()));
}

use std::process::ExitCode;

// Parsing is mostly small allocations, on every core at once.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    bob::run(std::env::args_os())
}

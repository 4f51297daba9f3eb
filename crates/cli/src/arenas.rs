//! Keeps glibc's allocator from using up a limited address space.
//!
//! It reserves 64 MiB of addresses for each thread, so eight idle threads exhaust `ulimit -v 500000`.
//! The number of these arenas is read from the environment when a process starts.

/// Under a limit on the address space, starts the program anew with few arenas.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(crate) fn fit_to_address_space() {
    use rustix::process::{Resource, getrlimit};
    use std::os::unix::process::CommandExt;

    const VARIABLE: &str = "MALLOC_ARENA_MAX";
    /// With one more arena for this many bytes, they reserve a thirty-second of the limit.
    const BYTES_PER_ARENA: u64 = 2 << 30;

    if let Some(limit) = getrlimit(Resource::As).current
        && std::env::var_os(VARIABLE).is_none()
        && let Ok(program) = std::env::current_exe()
        // Started through the dynamic loader, the process has that for its executable.
        && program.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"ld-"))
    {
        let mut arguments = std::env::args_os();
        let mut command = std::process::Command::new(program);
        command.arg0(arguments.next().unwrap_or_default()).args(arguments);
        // This returns only if it fails, and then the program goes on as it is.
        let _ = command.env(VARIABLE, (1 + limit / BYTES_PER_ARENA).to_string()).exec();
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn fit_to_address_space() {}

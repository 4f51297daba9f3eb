//! How much memory the process may still take.

use std::path::Path;

/// Keeps sizes far from overflow, and is taken where the system says nothing.
const MOST: u64 = if usize::BITS < 64 { 1 << 31 } else { 1 << 48 };

/// The bytes that this process may still take: the least of what the machine has available and what
/// control groups and resource limits leave.
///
/// ```
/// assert!(formats::limits::check_sequence(1000, 1, 1, formats::free_memory()).is_ok());
/// ```
pub fn free_memory() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let read = |path: &Path| std::fs::read_to_string(path).unwrap_or_default();
    least_left(machine, resource_limits(), &read)
}

/// The limits on the address space and on the data.
#[cfg(unix)]
fn resource_limits() -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current)
}

#[cfg(not(unix))]
fn resource_limits() -> [Option<u64>; 2] {
    [None; 2]
}

/// Only Linux has the files that `read` is asked for. `sysinfo` also knows of control groups, but
/// counts their file cache as used.
fn least_left(
    machine: Option<u64>,
    limits: [Option<u64>; 2],
    read: &dyn Fn(&Path) -> String,
) -> u64 {
    let status = read(Path::new("/proc/self/status"));
    let resources = limits
        .into_iter()
        .zip(["VmSize:", "VmData:"])
        .map(|(limit, used)| Some(limit?.saturating_sub(value(&status, used).unwrap_or(0) << 10)));
    let groups = read(Path::new("/proc/self/cgroup"));
    let groups = groups.lines().map(|line| control_group(line, read));
    groups.chain(resources).chain([machine]).flatten().fold(MOST, u64::min)
}

/// What a control group and those above it leave. What the kernel can reclaim counts as free: the
/// file cache, whether idle or in recent use, and its own caches.
fn control_group(line: &str, read: &dyn Fn(&Path) -> String) -> Option<u64> {
    let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
    let ([root, limit, used], caches) = match controllers {
        "" => (
            ["/sys/fs/cgroup", "memory.max", "memory.current"],
            &["inactive_file ", "active_file ", "slab_reclaimable "][..],
        ),
        _ if controllers.split(',').any(|controller| controller == "memory") => (
            ["/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes"],
            &["total_inactive_file ", "total_active_file "][..],
        ),
        _ => return None,
    };
    let left = |group: &Path| {
        let file = |name| read(&Path::new(root).join(group).join(name));
        let (limit, stat) = (value(&file(limit), "")?, file("memory.stat"));
        let cached: u64 = caches.iter().filter_map(|cache| value(&stat, cache)).sum();
        Some(limit.saturating_sub(value(&file(used), "")?.saturating_sub(cached)))
    };
    Path::new(path).ancestors().filter_map(left).min()
}

/// The number after `key` on the first line that starts with it.
fn value(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn free_with(limits: [Option<u64>; 2], files: &[(&str, &str)]) -> u64 {
        least_left(Some(8_000_000), limits, &|path| {
            let file = files.iter().find(|file| Path::new(file.0) == path);
            file.map_or("", |file| file.1).to_owned()
        })
    }

    #[test]
    fn a_system_without_proc_still_has_its_limits() {
        assert_eq!(free_with([None; 2], &[]), 8_000_000);
        assert_eq!(free_with([None, Some(7000)], &[]), 7000);
    }

    #[test]
    fn the_tightest_cap_counts_and_caches_are_free() {
        let limits = [Some(500_000), None];
        let mut files = vec![("/proc/self/status", "VmSize:\t 100 kB")];
        assert_eq!(free_with(limits, &files), 500_000 - 102_400);
        files.extend([
            ("/proc/self/cgroup", "3:cpu:/a\n2:memory:/old\n0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max"),
            ("/sys/fs/cgroup/a/memory.max", "9000"),
            ("/sys/fs/cgroup/a/memory.current", "5000"),
            (
                "/sys/fs/cgroup/a/memory.stat",
                "anon 7\ninactive_file 1000\nactive_file 300\nslab_reclaimable 20",
            ),
        ]);
        assert_eq!(free_with(limits, &files), 5320);
        files.extend([
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "200"),
            ("/sys/fs/cgroup/memory/memory.stat", "total_inactive_file 10\ntotal_active_file 90"),
        ]);
        assert_eq!(free_with(limits, &files), 600);
    }
}

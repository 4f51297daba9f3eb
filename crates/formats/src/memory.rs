//! How much memory the process may still take.

use std::path::Path;

/// Taken where the system does not say; it also keeps sizes far from overflow.
const UNKNOWN: u64 = if usize::BITS < 64 { 1 << 31 } else { 1 << 40 };

/// The bytes that this process may still take: the least of what the machine has available and what
/// control groups and resource limits leave.
pub fn free_memory() -> u64 {
    free_by(&|path| std::fs::read_to_string(path).unwrap_or_default())
}

fn free_by(read: &dyn Fn(&Path) -> String) -> u64 {
    let proc = |name: &str| read(&Path::new("/proc").join(name));
    let machine = value(&proc("meminfo"), "MemAvailable:").map(|kib| kib << 10);
    let (limits, status) = (proc("self/limits"), proc("self/status"));
    let resources =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            Some(value(&limits, limit)?.saturating_sub(value(&status, used).unwrap_or(0) << 10))
        });
    let groups = proc("self/cgroup");
    let groups = groups.lines().map(|line| control_group(line, read));
    groups.chain(resources).chain([machine]).flatten().min().unwrap_or(UNKNOWN)
}

/// What a control group and those above it leave. Their idle file cache counts as free.
fn control_group(line: &str, read: &dyn Fn(&Path) -> String) -> Option<u64> {
    let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
    let [root, limit, used, cache] = match controllers {
        "" => ["/sys/fs/cgroup", "memory.max", "memory.current", "inactive_file "],
        "memory" => [
            "/sys/fs/cgroup/memory",
            "memory.limit_in_bytes",
            "memory.usage_in_bytes",
            "total_inactive_file ",
        ],
        _ => return None,
    };
    let left = |group: &Path| {
        let get = |file, key| value(&read(&Path::new(root).join(group).join(file)), key);
        let limit = get(limit, "")?;
        let used = get(used, "")?.saturating_sub(get("memory.stat", cache).unwrap_or(0));
        Some(limit.saturating_sub(used))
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

    fn free_with(files: &[(&str, &str)]) -> u64 {
        free_by(&|path| {
            let file = files.iter().find(|file| Path::new(file.0) == path);
            file.map_or("", |file| file.1).to_owned()
        })
    }

    #[test]
    fn the_tightest_cap_counts() {
        assert_eq!(free_with(&[]), UNKNOWN);
        let mut files = vec![("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n")];
        assert_eq!(free_with(&files), 8000 << 10);
        files.extend([
            ("/proc/self/limits", "Max data size unlimited\nMax address space 500000 600000 bytes"),
            ("/proc/self/status", "VmSize:\t 100 kB"),
        ]);
        assert_eq!(free_with(&files), 500_000 - 102_400);
        files.extend([
            ("/proc/self/cgroup", "3:cpu:/a\n2:memory:/old\n0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max"),
            ("/sys/fs/cgroup/a/memory.max", "9000"),
            ("/sys/fs/cgroup/a/memory.current", "5000"),
            ("/sys/fs/cgroup/a/memory.stat", "anon 7\ninactive_file 1000"),
        ]);
        assert_eq!(free_with(&files), 5000);
        files.extend([
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "200"),
        ]);
        assert_eq!(free_with(&files), 500);
    }
}

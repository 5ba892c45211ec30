//! The least of free memory, the cgroups' headroom and the resource limits' headroom.

use std::path::Path;

/// Reads a file of `/proc` or `/sys`.
type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// Where one version of cgroups keeps its figures.
struct Hierarchy {
    root: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entry of `memory.stat` for cached files, which count as usage but give way.
    reclaimable: &'static str,
}

const V1: Hierarchy = Hierarchy {
    root: "/sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    reclaimable: "total_inactive_file ",
};

const V2: Hierarchy = Hierarchy {
    root: "/sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    reclaimable: "inactive_file ",
};

pub fn free(read: Read) -> Option<u64> {
    let text = |path: &str| read(Path::new(path)).unwrap_or_default();
    let available = number_after(&text("/proc/meminfo"), "MemAvailable:").map(|kb| kb * 1024);
    let (limits, status) = (text("/proc/self/limits"), text("/proc/self/status"));
    let headroom = |limit, used| {
        let used = number_after(&status, used).unwrap_or(0) * 1024;
        Some(number_after(&limits, limit)?.saturating_sub(used))
    };
    let memberships = text("/proc/self/cgroup");
    let cgroups = memberships.lines().filter_map(|membership| cgroup_headroom(read, membership));
    let others =
        [available, headroom("Max address space", "VmSize:"), headroom("Max data size", "VmData:")];
    others.into_iter().flatten().chain(cgroups).min()
}

/// For a line of `/proc/self/cgroup`. A limit on any enclosing group binds too; in a container
/// only the root may be visible.
fn cgroup_headroom(read: Read, membership: &str) -> Option<u64> {
    let (controllers, group) = membership.split_once(':')?.1.split_once(':')?;
    let hierarchy = match controllers {
        "" => V2,
        _ if controllers.split(',').any(|controller| controller == "memory") => V1,
        _ => return None,
    };
    let headroom = |group: &Path| {
        let folder = Path::new(hierarchy.root).join(group);
        let number = |file, key| number_after(&read(&folder.join(file))?, key);
        let limit = number(hierarchy.limit, "")?;
        let reclaimable = number("memory.stat", hierarchy.reclaimable).unwrap_or(0);
        let used = number(hierarchy.usage, "").unwrap_or(0).saturating_sub(reclaimable);
        Some(limit.saturating_sub(used))
    };
    Path::new(group.trim_start_matches('/')).ancestors().filter_map(headroom).min()
}

/// `None` also for `max` and `unlimited`.
fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    const MEMINFO: (&str, &str) = ("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 100 kB\n");

    fn free(files: &[(&str, &str)]) -> Option<u64> {
        let find = |path: &Path| files.iter().find(|(name, _)| Path::new(name) == path);
        super::free(&|path| find(path).map(|(_, text)| (*text).to_owned()))
    }

    #[test]
    fn without_limits_it_is_the_available_memory() {
        let limits = ("/proc/self/limits", "Max address space  unlimited  unlimited  bytes\n");
        assert_eq!(free(&[MEMINFO, limits]), Some(102_400));
        assert_eq!(free(&[]), None);
    }

    #[test]
    fn an_enclosing_v2_group_binds() {
        let files = [
            MEMINFO,
            ("/proc/self/cgroup", "0::/course/job\n"),
            ("/sys/fs/cgroup/course/job/memory.max", "max\n"),
            ("/sys/fs/cgroup/course/memory.max", "5000\n"),
            ("/sys/fs/cgroup/course/memory.current", "3000\n"),
            ("/sys/fs/cgroup/course/memory.stat", "anon 2000\ninactive_file 1000\n"),
        ];
        assert_eq!(free(&files), Some(3000));
    }

    #[test]
    fn a_v1_container_sees_its_limit_at_the_root() {
        let files = [
            MEMINFO,
            ("/proc/self/cgroup", "5:cpu:/docker/a\n4:memory:/docker/a\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ];
        assert_eq!(free(&files), Some(4000));
    }

    #[test]
    fn resource_limits_count_what_is_already_mapped() {
        let status = ("/proc/self/status", "VmSize:\t 4 kB\nVmData:\t 1 kB\n");
        let space = ("/proc/self/limits", "Max address space  10240  unlimited  bytes\n");
        let data = ("/proc/self/limits", "Max data size  10240  unlimited  bytes\n");
        assert_eq!(free(&[MEMINFO, status, space]), Some(6144));
        assert_eq!(free(&[MEMINFO, status, data]), Some(9216));
    }
}

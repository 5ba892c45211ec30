//! How much memory a search may take without being killed.

use crate::args::values::size_text;
use crate::terminal;

/// The limit for a search: what was asked for if the system allows it, and otherwise three
/// quarters of what is free. `None` if nothing was asked for and the system does not say.
pub fn limit(asked: Option<u64>) -> Option<u64> {
    let free = free();
    let limit = within(asked, free);
    if let Some((_, limit)) = asked.zip(limit).filter(|(asked, limit)| limit < asked) {
        let limit = size_text(limit);
        terminal::warn(&format!("--max-memory is more than the system has free; using {limit}"));
    }
    limit
}

fn within(asked: Option<u64>, free: Option<u64>) -> Option<u64> {
    match (asked, free) {
        // Stacks, the model and the report need a little besides.
        (Some(asked), Some(free)) => Some(asked.min(free / 8 * 7)),
        (None, Some(free)) => Some(free / 4 * 3),
        (asked, None) => asked,
    }
}

#[cfg(not(target_os = "linux"))]
fn free() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(target_os = "linux")]
fn free() -> Option<u64> {
    linux::free(&|path| std::fs::read_to_string(path).ok())
}

#[cfg(target_os = "linux")]
mod linux;

#[cfg(test)]
mod tests {
    use super::within;

    #[test]
    fn the_limit_stays_below_what_is_free() {
        assert_eq!(within(None, Some(800)), Some(600));
        assert_eq!(within(Some(650), Some(800)), Some(650));
        assert_eq!(within(Some(9000), Some(800)), Some(700));
        assert_eq!(within(Some(9000), None), Some(9000));
        assert_eq!(within(None, None), None);
    }
}

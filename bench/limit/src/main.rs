//! A yardstick for the speed limit: filter.conc, specialised by hand.
//! One core, 64-bit states, a table sized beforehand on huge pages, probes prefetched in batches.
//! Successors come from per-thread tables, as in an engine without a code generator.
use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use std::time::Instant;

const LOCAL: u32 = 6;

#[derive(Clone, Copy, PartialEq)]
enum At {
    Idle,
    Raise(u64),
    Yield(u64),
    Check(u64),
    Scan(u64, u64),
    Critical,
    Exit,
}

/// A thread at one place: the field it touches, and the xor that each value there causes.
#[derive(Clone, Copy)]
struct Row {
    shift: u32,
    xor: [u64; 8],
}

fn huge(words: usize) -> &'static mut [u64] {
    // SAFETY: a fresh zeroed mapping, never unmapped or aliased.
    unsafe {
        let p = libc::mmap(
            std::ptr::null_mut(),
            words * 8,
            3,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
            -1,
            0,
        );
        libc::madvise(p, words * 8, libc::MADV_HUGEPAGE);
        std::slice::from_raw_parts_mut(p.cast(), words)
    }
}

fn level(n: u64, i: u64) -> u32 {
    n as u32 * LOCAL + 3 * i as u32
}
fn victim(n: u64, l: u64) -> u32 {
    n as u32 * (LOCAL + 3) + 3 * (l as u32 - 1)
}

fn field(n: u64, i: u64, at: At) -> u32 {
    match at {
        At::Yield(l) | At::Check(l) => victim(n, l),
        At::Scan(_, k) => level(n, k),
        _ => level(n, i),
    }
}

fn step(n: u64, i: u64, at: At, v: u64) -> (At, u64) {
    let pass = |l| if l + 1 < n { At::Raise(l + 1) } else { At::Critical };
    let scan = |l, k: u64| {
        let k = k + (k == i) as u64;
        if k < n { At::Scan(l, k) } else { pass(l) }
    };
    match at {
        At::Idle => (At::Raise(1), v),
        At::Raise(l) => (At::Yield(l), l),
        At::Yield(l) => (At::Check(l), i),
        At::Check(l) => (if v != i { pass(l) } else { scan(l, 0) }, v),
        At::Scan(l, k) => (if v < l { scan(l, k + 1) } else { At::Check(l) }, v),
        At::Critical => (At::Exit, v),
        At::Exit => (At::Idle, 0),
    }
}

fn main() {
    let n: u64 = std::env::args().nth(1).map_or(5, |a| a.parse().unwrap());
    assert!((2..=5).contains(&n));
    let start = Instant::now();
    let mut places = vec![At::Idle, At::Critical, At::Exit];
    for l in 1..n {
        places.extend([At::Raise(l), At::Yield(l), At::Check(l)]);
        places.extend((0..n).map(|k| At::Scan(l, k)));
    }
    let mut rows = vec![Row { shift: 0, xor: [0; 8] }; (n as usize) << LOCAL];
    for i in 0..n {
        for (id, &at) in places.iter().enumerate() {
            let row = &mut rows[(i as usize) << LOCAL | id];
            row.shift = field(n, i, at);
            for v in 0..8 {
                let (next, w) = step(n, i, at, v);
                let to = places.iter().position(|&p| p == next).unwrap();
                row.xor[v as usize] =
                    ((id ^ to) as u64) << (i as u32 * LOCAL) | (v ^ w) << row.shift;
            }
        }
    }
    const BITS: u32 = 25;
    const USED: u64 = 1 << 63;
    let (seen, queue) = (huge(1 << BITS), huge(1 << 24));
    let home = |s: u64| ((s ^ s >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - BITS)) as usize;
    seen[home(USED)] = USED;
    queue[0] = USED;
    let (mut head, mut tail, mut edges, mut batch) = (0, 1, 0u64, Vec::with_capacity(1024));
    while head < tail {
        let end = tail.min(head + 32);
        for &s in &queue[head..end] {
            for i in 0..n as usize {
                let row = &rows[i << LOCAL | (s >> (i as u32 * LOCAL)) as usize & 63];
                let t = s ^ row.xor[(s >> row.shift) as usize & 7];
                // SAFETY: a prefetch of an address inside the table.
                unsafe { _mm_prefetch(seen.as_ptr().add(home(t)).cast(), _MM_HINT_T0) };
                batch.push(t);
            }
        }
        head = end;
        edges += batch.len() as u64;
        for t in batch.drain(..) {
            let mut at = home(t);
            while seen[at] != t {
                if seen[at] == 0 {
                    seen[at] = t;
                    queue[tail] = t;
                    tail += 1;
                    break;
                }
                at = (at + 1) & ((1 << BITS) - 1);
            }
        }
    }
    println!("{tail} states, {edges} transitions, {:.2} s", start.elapsed().as_secs_f64());
}

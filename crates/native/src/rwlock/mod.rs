//! Readers-writers locks: many readers or one writer. The [`Policy`] decides who has to wait.

mod fair;
mod guards;
mod reader_preferring;
mod writer_preferring;

pub use fair::Fair;
pub use guards::{ReadGuard, RwLock, WriteGuard};
pub use reader_preferring::ReaderPreferring;
pub use writer_preferring::WriterPreferring;

/// A readers-writers algorithm. The trait is sealed, because the guards are only as sound as the
/// algorithm behind them.
pub trait Policy: sealed::Protocol {}

mod sealed {
    /// Each `end` follows a matching `start`, though not always on the same thread.
    pub trait Protocol: Send + Sync + 'static {
        fn new() -> Self;
        fn start_read(&self);
        fn end_read(&self);
        fn start_write(&self);
        fn end_write(&self);
    }
}

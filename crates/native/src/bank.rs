//! Transfers that lock two accounts without deadlock.

use std::fmt;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::monitor::enter;
use crate::sync::Mutex;

/// An account with a lock of its own. A transfer locks the older account first, whichever way the
/// money goes, so no circle of waiting can form.
///
/// **Guarantee:** a transfer happens whole or not at all, and there is no deadlock.
///
/// **Orderings:** drawing a rank is `Relaxed`, since ranks only have to differ. The mutexes order
/// the balances.
///
/// **Model:** `@transactions/transfer_ordered`.
///
/// ```
/// use conc_native::bank::Account;
///
/// let (a, b) = (Account::new(10), Account::new(10));
/// std::thread::scope(|scope| {
///     scope.spawn(|| a.transfer(&b, 3));
///     scope.spawn(|| b.transfer(&a, 1));
/// });
/// assert_eq!((a.balance(), b.balance()), (8, 12));
/// ```
#[derive(Debug)]
pub struct Account {
    rank: u64,
    balance: Mutex<u64>,
}

impl Account {
    /// Opens an account.
    pub fn new(balance: u64) -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Self { rank: SERIAL.fetch_add(1, Relaxed), balance: Mutex::new(balance) }
    }

    /// The balance at this moment.
    pub fn balance(&self) -> u64 {
        *enter(&self.balance)
    }

    /// Moves `amount` to the account `to`.
    ///
    /// # Errors
    ///
    /// See [`TransferError`]. Neither balance changes.
    pub fn transfer(&self, to: &Self, amount: u64) -> Result<(), TransferError> {
        if self.rank == to.rank {
            return Err(TransferError::SameAccount);
        }
        let (mut source, mut target) = if self.rank < to.rank {
            (enter(&self.balance), enter(&to.balance))
        } else {
            let target = enter(&to.balance);
            (enter(&self.balance), target)
        };
        let left = source.checked_sub(amount).ok_or(TransferError::InsufficientFunds)?;
        *target = target.checked_add(amount).ok_or(TransferError::Overflow)?;
        *source = left;
        Ok(())
    }
}

/// Why a transfer was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TransferError {
    /// The source and the target are one account.
    SameAccount,
    /// The source holds less than the amount.
    InsufficientFunds,
    /// The target's balance would pass `u64::MAX`.
    Overflow,
}

impl fmt::Display for TransferError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SameAccount => "the source and the target are one account",
            Self::InsufficientFunds => "the source holds less than the amount",
            Self::Overflow => "the target's balance would overflow",
        })
    }
}

impl std::error::Error for TransferError {}

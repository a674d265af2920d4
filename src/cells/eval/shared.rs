//! Equal rates, tables and bases are one object, so that their columns are computed and laid out
//! once.

use super::function::CallKey;
use super::value::Value;
use crate::error::Result;
use crate::interest::Interest;
use crate::valuation::{Basis, BasisId};
use foldhash::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A search tries a new basis at each step, so only so many are kept.
const MOST_KEPT: usize = 512;

/// Each entry holds whatever has an identity in its key, which lasts only while its owner is alive.
#[derive(Default)]
pub(crate) struct Shared {
    rates: Kept<CallKey, (Interest, Value)>,
    bases: Kept<BasisId, Basis>,
    /// By the place of the built-in function, and its arguments.
    calls: Kept<(usize, CallKey), (Value, ArgumentValues)>,
}

type ArgumentValues = Vec<Option<Value>>;

impl Shared {
    /// The interest that `make` makes of this rate.
    pub(crate) fn interest(
        &self,
        rate: &Value,
        make: impl FnOnce() -> Result<Interest>,
    ) -> Result<Interest> {
        let mut key = CallKey::default();
        key.add(rate);
        Ok(self.rates.get_or(key, || Ok((make()?, rate.clone())))?.0)
    }

    /// This basis, or an earlier one of the same table and interest.
    pub(crate) fn basis(&self, basis: Basis) -> Result<Basis> {
        match basis.id() {
            Some(id) => self.bases.get_or(id, || Ok(basis)),
            None => Ok(basis),
        }
    }

    /// The result of an earlier call with these arguments, or else that of `call`.
    pub(super) fn result(
        &self,
        builtin: usize,
        arguments: &[Option<Value>],
        call: impl FnOnce() -> Result<Value>,
    ) -> Result<Value> {
        let mut key = CallKey::default();
        for argument in arguments {
            key.add_whole(argument.as_ref());
        }
        Ok(self.calls.get_or((builtin, key), || Ok((call()?, arguments.to_vec())))?.0)
    }

    /// A call may have read a file, which may change before the next calculation.
    pub(super) fn forget_calls(&self) {
        self.calls.locked().clear();
    }
}

struct Kept<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Kept<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Kept<K, V> {
    fn get_or(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some(known) = self.locked().get(&key) {
            return Ok(known.clone());
        }
        let made = make()?;
        let mut kept = self.locked();
        if kept.len() >= MOST_KEPT {
            kept.clear();
        }
        kept.insert(key, made.clone());
        Ok(made)
    }

    fn locked(&self) -> MutexGuard<'_, HashMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

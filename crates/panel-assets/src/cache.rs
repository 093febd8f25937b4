//! Byte strings that are costly to make, within a budget.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

/// How many of the latest entries stay whatever their size. One command may read a picture, a page
/// and a library row by row in turn, and must not decode them again for each row.
const WORKING_SET: usize = 3;
/// Roughly what an entry costs besides its bytes.
const OVERHEAD: usize = 64;

/// Forgets the least recently used entries first.
pub(crate) struct Cache<K> {
    entries: HashMap<K, Entry>,
    budget: usize,
    total_cost: usize,
    clock: u64,
}

struct Entry {
    bytes: Box<[u8]>,
    used: u64,
}

impl Entry {
    fn cost(&self) -> usize {
        self.bytes.len() + OVERHEAD
    }
}

impl<K: Copy + Eq + Hash> Cache<K> {
    pub(crate) fn new(budget: usize) -> Self {
        Self { entries: HashMap::new(), budget, total_cost: 0, clock: 0 }
    }

    pub(crate) fn get(&mut self, key: K) -> Option<&[u8]> {
        let entry = self.entries.get_mut(&key)?;
        self.clock += 1;
        entry.used = self.clock;
        Some(&entry.bytes)
    }

    pub(crate) fn insert(&mut self, key: K, bytes: Vec<u8>) {
        self.clock += 1;
        let entry = Entry { bytes: bytes.into_boxed_slice(), used: self.clock };
        self.total_cost += entry.cost();
        self.total_cost -= self.entries.insert(key, entry).as_ref().map_or(0, Entry::cost);
        if self.total_cost > self.budget {
            self.evict();
        }
    }

    pub(crate) fn forget(&mut self, stale: impl Fn(K) -> bool) {
        self.entries.retain(|&key, _| !stale(key));
        self.total_cost = self.entries.values().map(Entry::cost).sum();
    }

    /// Frees a quarter of the budget at once, so that sorting is rare.
    fn evict(&mut self) {
        let mut ages: Vec<_> = self.entries.iter().map(|(&key, entry)| (entry.used, key)).collect();
        ages.sort_unstable_by_key(|&(used, _)| Reverse(used));
        while self.total_cost > self.budget / 4 * 3
            && ages.len() > WORKING_SET
            && let Some((_, key)) = ages.pop()
        {
            self.total_cost -= self.entries.remove(&key).as_ref().map_or(0, Entry::cost);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_budget_holds_and_what_is_in_use_stays() {
        let mut cache = Cache::new(20_000);
        for key in 0..400 {
            cache.insert(key, vec![0; 1000]);
            assert!(cache.get(0).is_some());
            assert!(cache.entries.values().map(|entry| entry.bytes.len()).sum::<usize>() <= 20_000);
        }
        assert!(cache.get(399).is_some() && cache.get(1).is_none());
    }

    #[test]
    fn the_latest_entries_stay_even_beyond_the_budget() {
        let mut cache = Cache::new(10);
        (0..4).for_each(|key| cache.insert(key, vec![0; 1000]));
        assert_eq!([0, 1, 2, 3].map(|key| cache.get(key).is_some()), [false, true, true, true]);
    }
}

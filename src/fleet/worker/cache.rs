//! The parts of exercises that were used last, up to a size in bytes.

use std::hash::Hash;

use lru::LruCache;

pub struct Cache<K, V> {
    entries: LruCache<K, (V, usize)>,
    bytes: usize,
    limit: usize,
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    pub fn new(limit: usize) -> Self {
        Cache { entries: LruCache::unbounded(), bytes: 0, limit }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&mut self, key: &K) -> Option<V> {
        self.entries.get(key).map(|(value, _)| value.clone())
    }

    /// What is larger than the whole cache is not kept, and so displaces nothing.
    pub fn put(&mut self, key: K, value: V, bytes: usize) {
        if bytes > self.limit {
            return;
        }
        let replaced = self.entries.put(key, (value, bytes));
        self.bytes = self.bytes + bytes - replaced.map_or(0, |(_, bytes)| bytes);
        while self.bytes > self.limit
            && let Some((_, (_, bytes))) = self.entries.pop_lru()
        {
            self.bytes -= bytes;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Cache;

    #[test]
    fn the_least_recently_used_goes_first_and_the_bound_holds() {
        let mut cache = Cache::new(10);
        cache.put("a", 1, 4);
        cache.put("b", 2, 4);
        cache.put("a", 1, 4);
        cache.put("c", 3, 4);
        cache.put("huge", 4, 11);
        assert_eq!(["a", "b", "c", "huge"].map(|key| cache.get(&key)), [Some(1), None, Some(3), None]);
        assert_eq!(cache.bytes(), 8);
    }
}

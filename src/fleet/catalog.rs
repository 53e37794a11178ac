//! The published exercises, for asynchronous callers.

use std::sync::Arc;

use tokio::sync::Mutex;

use super::{Error, Listing, RedisSettings, Store};

/// Connects when first used, and again after a failure. Clones share the connection.
#[derive(Clone)]
pub struct Catalog {
    store: Arc<Mutex<Store>>,
}

impl Catalog {
    pub fn new(settings: &RedisSettings) -> Result<Catalog, Error> {
        Ok(Catalog { store: Arc::new(Mutex::new(Store::new(settings)?)) })
    }

    pub async fn exercises(&self) -> Result<Vec<Listing>, Error> {
        self.read(Store::listings).await
    }

    pub async fn exercise(&self, id: &str) -> Result<Option<Listing>, Error> {
        let id = id.to_owned();
        self.read(move |store| store.with_current(&id, Store::listing)).await
    }

    /// Whether Redis answers.
    pub async fn check(&self) -> Result<(), Error> {
        self.read(Store::probe).await
    }

    async fn read<T: Send + 'static>(
        &self,
        read: impl FnOnce(&mut Store) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let mut store = self.store.clone().lock_owned().await;
        let outcome = tokio::task::spawn_blocking(move || read(&mut store)).await;
        outcome.unwrap_or_else(|_| Err(Error::Store("the request was cut short".into())))
    }
}

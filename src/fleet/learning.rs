//! Makes editions: from an exercise's folder, and from what submissions have taught.
//!
//! A worker only offers a lesson. It counts once it is part of a new edition, so a reply still depends
//! on nothing but the job and the exercise's version.

use std::collections::HashSet;

use rayon::prelude::*;

use super::store::{Content, Edition, Learned};
use super::{Error, Listing, Store, digest};
use crate::exercise::{SolutionFile, Spec};
use crate::job::in_pool;
use crate::repair::{Indexed, Knowledge, Repairer, Rewrites};
use crate::search::{Shard, Signature};

pub struct Published {
    pub listing: Listing,
    /// Learned solutions that no longer pass, or that the folder now has too.
    pub forgotten: usize,
    /// What was learned could not be read, for this cause.
    pub damage: Option<Error>,
}

/// Publishes `authored`, the index of `solutions`, with whatever was learned and still passes.
pub fn publish(store: &mut Store, authored: &Indexed, solutions: &[SolutionFile]) -> Result<Published, Error> {
    let spec = &authored.knowledge.spec;
    loop {
        let current = store.current(&spec.id)?;
        let (mut learned, damage) = match current.as_ref().map(|edition| store.learned(edition)).transpose() {
            Ok(learned) => (learned.unwrap_or_default(), None),
            Err(damage @ Error::Damaged { .. }) => (Learned::default(), Some(damage)),
            Err(error) => return Err(error),
        };
        let before = learned.solutions.len();
        let known: Vec<&str> = authored.shards.iter().flat_map(Shard::sources).collect();
        learned.solutions = novel(&authored.knowledge, &known, learned.solutions);
        let content = if learned.solutions.is_empty() && learned.rewrites.is_empty() {
            Content::new(&authored.knowledge, serialise(&authored.shards), &learned)
        } else {
            let mut rewrites = authored.knowledge.rewrites.clone();
            rewrites.merge(learned.rewrites.clone());
            let files: Vec<SolutionFile> = solutions
                .iter()
                .cloned()
                .chain(learned.solutions.iter().map(|source| file("learned", source)))
                .collect();
            let indexed = in_pool(|| Knowledge::index(spec.clone(), &files, rewrites));
            Content::new(&indexed.knowledge, serialise(&indexed.shards), &learned)
        };
        if store.publish(&content, current.as_ref())? {
            return Ok(Published { listing: content.listing, forgotten: before - learned.solutions.len(), damage });
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Absorbed {
    pub solutions: usize,
    pub rewrites: usize,
}

/// Publishes an edition with the waiting offers in it, and at most `cap` solutions in all.
pub fn absorb(store: &mut Store, exercise: &str, cap: usize) -> Result<Absorbed, Error> {
    let absorbed = store.with_current(exercise, |store, edition| {
        let offers = store.offers(exercise)?;
        let mut knowledge = store.knowledge(edition)?;
        let mut absorbed = Absorbed::default();
        if knowledge.spec.learn {
            let mut learned = store.learned(edition)?;
            for rewrites in offers.rewrites() {
                knowledge.rewrites.merge(rewrites.clone());
                learned.rewrites.merge(rewrites);
                absorbed.rewrites += 1;
            }
            let room = cap.saturating_sub(knowledge.solution_count());
            let known = if room > 0 && !offers.solutions.is_empty() {
                sources(store, edition, &knowledge)?
            } else {
                Vec::new()
            };
            let mut new = if known.is_empty() {
                Vec::new()
            } else {
                novel(&knowledge, &known, offers.solutions.values().cloned().collect())
            };
            new.truncate(room);
            absorbed.solutions = new.len();
            learned.solutions.extend(new.iter().cloned());
            let content = if !new.is_empty() {
                let files = files(&known, &new, &learned);
                let indexed = in_pool(|| Knowledge::index(knowledge.spec.clone(), &files, knowledge.rewrites.clone()));
                Some(Content::new(&indexed.knowledge, serialise(&indexed.shards), &learned))
            } else if absorbed.rewrites > 0 {
                let copy = |signature| Ok((signature, store.shard_bytes(edition, signature)?));
                let shards = knowledge.signatures().into_iter().map(copy).collect::<Result<_, Error>>()?;
                Some(Content::new(&knowledge, shards, &learned))
            } else {
                None
            };
            // If another writer came first, the offers wait for the next turn.
            if let Some(content) = content
                && !store.publish(&content, Some(edition))?
            {
                return Ok(Absorbed::default());
            }
        }
        store.forget_offers(exercise, &offers)?;
        Ok(absorbed)
    })?;
    Ok(absorbed.unwrap_or_default())
}

/// What an exercise's folder would hold.
pub struct Export {
    pub spec: Spec,
    pub solutions: Vec<SolutionFile>,
    pub rewrites: Rewrites,
}

/// The current edition, with the offers that still wait.
pub fn export(store: &mut Store, exercise: &str) -> Result<Option<Export>, Error> {
    store.with_current(exercise, |store, edition| {
        let offers = store.offers(exercise)?;
        let knowledge = store.knowledge(edition)?;
        let mut learned = store.learned(edition)?;
        let known = sources(store, edition, &knowledge)?;
        let new = novel(&knowledge, &known, offers.solutions.values().cloned().collect());
        learned.solutions.extend(new.iter().cloned());
        let mut rewrites = knowledge.rewrites.clone();
        offers.rewrites().for_each(|offered| rewrites.merge(offered));
        Ok(Export { spec: knowledge.spec.clone(), solutions: files(&known, &new, &learned), rewrites })
    })
}

/// The candidates that pass, less those that differ from a known or earlier one only in names and layout.
fn novel(knowledge: &Knowledge, known: &[impl AsRef<str> + Sync], candidates: Vec<String>) -> Vec<String> {
    if candidates.is_empty() {
        return candidates;
    }
    let mut seen: HashSet<u64> = fingerprints(knowledge, known).into_iter().flatten().collect();
    let fingerprints = fingerprints(knowledge, &candidates);
    let is_new = |(source, fingerprint): (String, Option<u64>)| seen.insert(fingerprint?).then_some(source);
    candidates.into_iter().zip(fingerprints).filter_map(is_new).collect()
}

fn fingerprints(knowledge: &Knowledge, sources: &[impl AsRef<str> + Sync]) -> Vec<Option<u64>> {
    let sources = sources.par_iter();
    in_pool(|| {
        sources.map_init(Repairer::default, |repairer, source| repairer.vouch(knowledge, source.as_ref())).collect()
    })
}

fn sources(store: &mut Store, edition: &Edition, knowledge: &Knowledge) -> Result<Vec<String>, Error> {
    let mut sources = Vec::new();
    for signature in knowledge.signatures() {
        sources.extend(store.shard(edition, signature)?.sources().map(str::to_owned));
    }
    Ok(sources)
}

fn files(known: &[String], new: &[String], learned: &Learned) -> Vec<SolutionFile> {
    let learned: HashSet<&String> = learned.solutions.iter().collect();
    let origin = |source| if learned.contains(source) { "learned" } else { "indexed" };
    known.iter().chain(new).map(|source| file(origin(source), source)).collect()
}

fn file(origin: &str, source: &str) -> SolutionFile {
    SolutionFile { name: format!("{origin}-{}.cs", &digest([source])[..16]), source: source.to_owned() }
}

fn serialise(shards: &[Shard]) -> Vec<(Signature, Vec<u8>)> {
    shards.iter().map(|shard| (shard.signature(), shard.to_bytes())).collect()
}
